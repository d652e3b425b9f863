// Connects an Expo app to Belfry with native tokens. The app's payload-style must be `expo`.
import * as Notifications from 'expo-notifications';

export interface BelfryOptions {
  /** Where Belfry is, with no slash at the end. */
  url: string;
  app: string;
  /** A fresh JWT for the signed-in user, from your own backend. Never put an API key in an app. */
  userToken: () => Promise<string>;
  /** Made once and kept on the device, so that a new token replaces the old one. */
  installationId: string;
  /** True for an iOS build that is signed for development. */
  sandbox?: boolean;
  /** Called when a refresh or a report fails. The next start registers again. */
  onError?: (error: unknown) => void;
}

export interface BelfrySession {
  /** Call it while the user's JWT still works. If it throws, call it again. */
  signOut(): Promise<void>;
}

const TIMEOUT_MILLIS = 15_000;

/** Call it after sign-in and at every start. Asking the user for permission is left to the app. */
export async function startBelfry(options: BelfryOptions): Promise<BelfrySession> {
  const onError = options.onError ?? console.warn;
  let token = await Notifications.getDevicePushTokenAsync();
  let deviceId = await register(options, token);

  // One call at a time, so that a late refresh cannot register again after a sign-out.
  let queue: Promise<unknown> = Promise.resolve();
  const inTurn = (step: () => Promise<unknown>) => (queue = queue.then(step, step));

  const report = (type: 'received' | 'opened', notification: Notifications.Notification) => {
    const id = notification.request.content.data?.notificationId;
    if (typeof id === 'string') {
      const path = `/v1/notifications/${encodeURIComponent(id)}/events`;
      inTurn(() => post(options, path, { type, deviceId })).catch(onError);
    }
  };
  const listeners = [
    Notifications.addPushTokenListener((fresh) => {
      inTurn(async () => {
        deviceId = await register(options, fresh);
        token = fresh;
      }).catch(onError);
    }),
    Notifications.addNotificationReceivedListener((arrived) => report('received', arrived)),
    Notifications.addNotificationResponseReceivedListener((tap) => report('opened', tap.notification)),
  ];
  // The tap that launched the app came before the listeners.
  const launch = Notifications.getLastNotificationResponse();
  if (launch) {
    report('opened', launch.notification);
  }

  return {
    async signOut() {
      listeners.forEach((listener) => listener.remove());
      await inTurn(() => post(options, '/v1/devices/unregister', address(token)));
    },
  };
}

function address(token: Notifications.DevicePushToken) {
  return { provider: token.type === 'ios' ? 'apns' : 'fcm', token: token.data };
}

async function register(options: BelfryOptions, token: Notifications.DevicePushToken): Promise<string> {
  const { timeZone, locale } = Intl.DateTimeFormat().resolvedOptions();
  const response = await post(options, '/v1/devices', {
    ...address(token),
    platform: token.type,
    environment: token.type === 'ios' && options.sandbox ? 'sandbox' : undefined,
    installationId: options.installationId,
    timeZone,
    locale,
  });
  return (await response.json()).id;
}

async function post(options: BelfryOptions, path: string, body: object): Promise<Response> {
  const authorization = `Bearer ${await options.userToken()}`;
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), TIMEOUT_MILLIS);
  try {
    const response = await fetch(options.url + path, {
      method: 'POST',
      headers: { Authorization: authorization, 'Belfry-App': options.app, 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
      signal: deadline.signal,
    });
    if (!response.ok) {
      throw new Error(`Belfry answered ${response.status} to ${path}: ${await response.text()}`);
    }
    return response;
  } finally {
    clearTimeout(timer);
  }
}
