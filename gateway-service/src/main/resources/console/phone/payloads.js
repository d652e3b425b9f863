// Reads a push as an app would, in any of the payload styles.

export function readPush({ provider, body: request, at }) {
  const { alert, keys } = provider === 'apns' ? fromApns(request) : fromFcm(request.message);
  return {
    at,
    title: alert.title,
    subtitle: alert.subtitle,
    body: alert.body,
    id: keys.notificationId,
    sender: keys.senderName ?? keys.senderDisplayName,
    picture: keys.groupAvatar ?? keys.convoAvatarUrl ?? keys.senderAvatar ?? keys.senderAvatarUrl,
    media: keys.imageUrl,
  };
}

function fromApns(payload) {
  const alert = payload.aps?.alert ?? {};
  return { alert: typeof alert === 'string' ? { body: alert } : alert, keys: holder(payload.data, payload.body, payload) };
}

function fromFcm({ notification, data = {} }) {
  return { alert: notification ?? { title: data.title, body: data.message }, keys: holder(data, parsed(data.body)) };
}

function holder(...candidates) {
  return candidates.find((candidate) => candidate?.notificationId !== undefined) ?? {};
}

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
