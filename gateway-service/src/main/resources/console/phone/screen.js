// A lock screen, and a notification on it.
import { h } from '../common/dom.js';

const DATE = new Intl.DateTimeFormat(undefined, { weekday: 'long', month: 'long', day: 'numeric' });
const TIME = new Intl.DateTimeFormat(undefined, { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' });

/** The element has `tick`, which sets its clock. */
export function lockScreen(kind, ...content) {
  const date = h('div', { class: 'date' });
  const time = h('div', { class: 'time' });
  const element = h('div', { class: `lock-screen ${kind}` }, h('div', { 'aria-hidden': 'true' }, date, time), content);
  element.tick = () => {
    date.textContent = DATE.format();
    time.textContent = TIME.format();
  };
  element.tick();
  return element;
}

/** `picture` is a link into the avatar cache. Any other is left out, as it is on another host. */
export function banner(appName, { title, subtitle, body, sender, picture, media, at }) {
  const silent = !title && !subtitle && !body;
  return h('span', { class: 'banner' },
    face(sender, picture),
    h('span', { class: 'words' },
      h('span', { class: 'first-line' }, h('b', { dir: 'auto' }, title ?? appName), h('span', { class: 'when' }, at ? TIME.format(new Date(at)) : 'now')),
      subtitle && h('b', { dir: 'auto' }, subtitle),
      h('span', { class: 'text', dir: 'auto' }, silent ? h('i', {}, 'No text: only the app sees this push.') : body)),
    media && h('span', { class: 'media' }, 'image'));
}

function face(sender, picture) {
  const appIcon = h('img', { class: 'app-icon', src: '/console/icon.svg', alt: '' });
  const link = String(picture).match(/\/avatars\/[\w-]{22}$/)?.[0];
  if (!link && !sender) {
    return h('span', { class: 'face' }, appIcon);
  }
  const initial = h('span', { class: 'avatar', 'aria-hidden': 'true' }, [...String(sender ?? '?')][0]);
  const photo = link && h('img', { class: 'avatar', src: link, alt: 'The sender’s picture', onerror: () => photo.replaceWith(initial) });
  return h('span', { class: 'face person' }, photo || initial, appIcon);
}
