// The API's numbers, times and fixed words, as people read them.
import { h } from './dom.js';

const MOMENT = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric', hour: '2-digit', minute: '2-digit', second: '2-digit' });

export const PROVIDERS = new Map([
  ['apns', 'APNs'], ['fcm', 'FCM'], ['expo', 'Expo'], ['web-push', 'Web Push'], ['email', 'Email'], ['sms', 'SMS'], ['inbox', 'Inbox'],
]);

/** In the order in which they are shown. */
export const STATUSES = new Map([
  ['accepted', { tone: 'good', meaning: 'The provider took it. That is not proof that it was shown.' }],
  ['received', { tone: 'info', meaning: 'The device says that it arrived.' }],
  ['opened', { tone: 'info', meaning: 'The user opened it.' }],
  ['scheduled', { tone: 'waiting', meaning: 'It waits for its time.' }],
  ['held', { tone: 'waiting', meaning: 'It is held back, and will be decided again.' }],
  ['retrying', { tone: 'waiting', meaning: 'The provider did not take it, and it will be tried again.' }],
  ['suppressed', { tone: 'warn', meaning: 'It was not sent, on purpose.' }],
  ['cancelled', { tone: 'plain', meaning: 'It was cancelled before it was sent.' }],
  ['failed', { tone: 'bad', meaning: 'It could not be delivered.' }],
  ['expired', { tone: 'bad', meaning: 'Its time to live ran out before it could be sent.' }],
  ['rejected', { tone: 'bad', meaning: 'The request was invalid.' }],
]);

const REASONS = new Map([
  ['opted-out', 'The user has turned this off.'],
  ['muted', 'The user has muted this thread or sender.'],
  ['quiet-hours', 'It fell in the user’s quiet hours.'],
  ['paused', 'The user has paused notifications.'],
  ['frequency-cap', 'The user has had as many of these as the cap allows.'],
  ['digested', 'It went into a digest with others like it.'],
  ['collapsed', 'A later one with the same collapse key took its place.'],
  ['no-device', 'The user has no device that could take it.'],
  ['token-retired', 'The provider says that the token is dead, so the device was retired.'],
  ['payload-too-large', 'Its data does not fit the provider’s limit.'],
  ['retries-exhausted', 'The provider never took it. It can be replayed from the dead letters.'],
  ['backlog', 'It waits its turn behind others for the same provider.'],
  ['provider-unavailable', 'The provider is not answering well, and it will be tried again.'],
  ['credential-paused', 'The provider refuses the app’s credential. It waits until that is mended.'],
]);

export function explanation({ status, reason }) {
  return REASONS.get(reason) ?? STATUSES.get(status)?.meaning ?? '';
}

export function toneOf(status) {
  return STATUSES.get(status)?.tone ?? 'plain';
}

export function providerName(provider) {
  return PROVIDERS.get(provider) ?? provider;
}

export function number(value) {
  return value.toLocaleString();
}

export function counted(value, noun) {
  return `${number(value)} ${noun}${value === 1 ? '' : 's'}`;
}

export function size(bytes) {
  const step = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${number(Math.round((10 * bytes) / 1024 ** step) / 10)} ${['bytes', 'KiB', 'MiB', 'GiB'][step]}`;
}

/** In the browser's zone, with the exact instant as its tooltip. */
export function moment(instant) {
  return instant && h('time', { datetime: instant, title: instant }, MOMENT.format(new Date(instant)));
}
