// What a draft would become: on a lock screen, and as each provider's exact request.
import { path } from '../common/api.js';
import { fill, h } from '../common/dom.js';
import { jsonBlock } from '../common/json.js';
import { live } from '../common/live.js';
import { empty, switcher } from '../common/widgets.js';
import { number, providerName } from '../common/words.js';
import { banner, lockScreen } from '../phone/screen.js';

/** The element has `reload`, and `fetchPicture` for when a picture's URL is typed to its end. */
export function preview(api, app, draft) {
  const pictures = new Map();
  let provider;

  async function load() {
    const { template, variables, ...notification } = draft();
    if (template) {
      const { title, subtitle, body } = await api.call('POST', path`/v1/templates/${template}/render`, { variables });
      Object.assign(notification, { title, subtitle, body });
    }
    const { items } = await api.exactly('POST', '/v1/previews', notification);
    return { items, notification, picture: pictures.get(notification.sender?.avatarUrl) };
  }

  function draw({ items, notification, picture }) {
    if (items.length === 0) {
      return empty('This app has no provider that could send it.');
    }
    const sides = h('div', { class: 'preview' });
    const show = (chosen) => {
      provider = chosen;
      const item = items.find((each) => each.provider === chosen);
      const shown = { ...item.text, sender: notification.sender?.name, picture, media: notification.imageUrl };
      fill(sides, lockScreen('cropped', !item.failure && banner(app.name, shown)), request(item));
    };
    show((items.find((each) => each.provider === provider) ?? items[0]).provider);
    return [switcher('Provider', items.map((each) => [each.provider, providerName(each.provider)]), provider, show), sides];
  }

  const element = live(api, load, draw);
  // The console loads nothing from other hosts, so the picture comes through the avatar cache.
  element.fetchPicture = async (url) => {
    if (url && !pictures.has(url)) {
      const prefetched = await api.call('POST', '/v1/avatars/prefetch', { url }).catch(() => null);
      pictures.set(url, prefetched?.link);
      await element.reload();
    }
  };
  return element;
}

function request({ provider, headers = {}, body, size, limit, warnings, failure }) {
  const headerLines = Object.entries(headers).map(([name, value]) => h('div', {}, h('span', { class: 'json-name' }, `${name}: `), value));
  const payload = body && jsonBlock(body, `The ${providerName(provider)} payload`);
  if (payload && headerLines.length > 0) {
    payload.append(h('div', { class: 'headers' }, headerLines));
  }
  return h('div', { class: 'stack close' },
    failure && h('p', { class: 'notice bad' }, h('b', {}, failure.reason), ' ', failure.detail),
    payload,
    limit && h('div', { class: 'row good' },
      h('span', { class: 'meter' }, h('span', { style: { width: `${Math.min(100, (100 * size) / limit)}%` } })),
      h('small', {}, `${number(size)} of ${number(limit)} ${provider === 'sms' ? 'characters' : 'bytes'}`)),
    warnings.map(({ code, detail }) => h('p', { class: 'notice warn' }, h('b', {}, code), ' ', detail)));
}
