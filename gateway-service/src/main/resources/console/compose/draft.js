// Turns the compose page's forms into parts of a notification.
import { Problem } from '../common/api.js';
import { typedObject } from '../common/json.js';
import { counted } from '../common/words.js';

/** Without its blank fields; undefined if all are. */
export function filledIn(fields) {
  const given = Object.entries(fields).filter(([, value]) => value !== '' && value !== undefined);
  return given.length === 0 ? undefined : Object.fromEntries(given);
}

/** Controls are named by their field's path, so that a refusal can mark the one at fault. */
export function content(form) {
  const words = form.template
    ? { template: form.template, variables: typedObject(form.variables, 'variables', 'Variables') }
    : { title: form.title, body: form.body };
  const { category, urgency, thread, link, imageUrl } = form;
  const sender = filledIn({ name: form['sender.name'], avatarUrl: form['sender.avatarUrl'].trim() });
  const more = typedObject(form.more, 'more', 'Further fields') ?? {};
  const decided = ['id', 'to', 'sendAt', 'sendAtLocal'].find((name) => name in more);
  if (decided) {
    throw new Problem(`Further fields cannot hold ${decided}: it is chosen when you send.`, { field: 'more' });
  }
  return {
    ...filledIn({ ...words, category, urgency, thread, link, imageUrl, sender, group: filledIn({ name: form['group.name'] }) }),
    ...more,
  };
}

/** The `to` and the time of a campaign, each with the same in words. */
export function plan(form, now) {
  const [to, whom] = audience(form);
  const [time, when] = schedule(form, now);
  return { fields: { to, ...time }, summary: `It goes to ${whom}, ${when}.` };
}

function audience(form) {
  const lines = (text) => text.split('\n').map((line) => line.trim()).filter(Boolean);
  switch (form.audience) {
    case 'users': {
      const users = [...new Set(lines(form['to.users']))];
      return [{ users }, counted(users.length, 'user')];
    }
    case 'topic':
      return [{ topic: form['to.topic'].trim() }, `the members of “${form['to.topic'].trim()}”`];
    case 'segment':
      return [{ segment: typedObject(form['to.segment'], 'to.segment', 'The segment') }, `devices that match ${form['to.segment']}`];
    default:
      return [{ everyone: true }, 'every user of this app'];
  }
}

function schedule({ when, sendAt, sendAtLocal }, now) {
  if (when === 'local') {
    return [{ sendAtLocal }, `at ${sendAtLocal.replace('T', ' ')} in each user’s own time zone`];
  }
  if (when === 'now') {
    return [{}, 'now'];
  }
  const instant = new Date(sendAt);
  if (!(instant > now)) {
    throw new Problem('That time has passed. Choose a later one, or Now.', { field: 'sendAt' });
  }
  return [{ sendAt: instant.toISOString() }, `at ${instant.toLocaleString(undefined, { timeZoneName: 'short' })}`];
}
