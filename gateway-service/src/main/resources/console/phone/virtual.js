// A device that lives in the simulator. It shows what its provider was given, and reports back.
import { newId, path } from '../common/api.js';
import { fill, h } from '../common/dom.js';
import { jsonBlock } from '../common/json.js';
import { repeat } from '../common/live.js';
import { href, query } from '../common/routes.js';
import { button, dialog, notificationLink, problemNotice, userLink } from '../common/widgets.js';
import { providerName } from '../common/words.js';
import { readPush } from './payloads.js';
import { banner, lockScreen } from './screen.js';

const USER = 'demo-user';
const TOKENS = { apns: 'be1f'.repeat(16), fcm: `virtual-phone:APA91b${'Belfry'.repeat(22)}` };
const MOST_SHOWN = 20;
const SAMPLES = [
  { sender: 'Sam', body: 'Are you coming tonight? I saved you a seat.' },
  { sender: 'Priya', group: 'Fitness Squad', body: 'Who’s coming to the gym?' },
  { title: 'Your ride is here', body: 'Look for a green car at the corner.' },
  { sender: 'Noor', body: 'Just landed. See you at the gate!' },
];

/** Null if the app has no provider that a phone could use. */
export function virtualPhone(app, { portraitsUrl }, api) {
  const provider = Object.keys(TOKENS).find((each) => app.providers.includes(each));
  if (!provider) {
    return null;
  }
  const pushes = h('div', { class: 'pushes', role: 'log', 'aria-label': 'Pushes that arrived' });
  const screen = lockScreen('whole', pushes, h('p', { class: 'hint' }, 'Pushes appear here as they arrive.'));
  const trouble = h('div');
  const sent = h('span');
  const register = () => api.call('POST', '/v1/devices', { user: USER, provider, token: TOKENS[provider] });
  let device;
  let cursor;
  let nextSample;

  const report = (id, type) => id && api.call('POST', path`/v1/notifications/${id}/events`, { type, user: USER, deviceId: device.id });

  async function open(push, id) {
    const shown = dialog(`What ${providerName(provider)} was given`,
      id && h('p', {}, 'Opening it is reported in the history of ', notificationLink(id), '.'),
      jsonBlock(push.body, 'The payload'),
      h('div', { class: 'row end' }, button('Close', () => shown.close())));
    await report(id, 'opened');
  }

  async function receive() {
    device ??= await register();
    const page = await api.exactly('GET', `/v1/simulator/pushes${query({ token: TOKENS[provider], cursor })}`);
    cursor = page.next;
    const arrived = page.items.slice(-MOST_SHOWN).map((push) => {
      const read = readPush(push);
      pushes.prepend(button(banner(app.name, read), () => open(push, read.id), 'push'));
      return read.id;
    });
    [...pushes.children].slice(MOST_SHOWN).forEach((old) => old.remove());
    await Promise.all(arrived.map((id) => report(id, 'received')));
    trouble.replaceChildren();
  }

  async function sendSample() {
    // Again, in case the user was erased or the token retired since the page was opened.
    device = await register();
    const id = newId('demo');
    nextSample ??= pushes.children.length;
    await api.call('POST', '/v1/notifications', { id, to: { users: [USER] }, ...sample(SAMPLES[nextSample++ % SAMPLES.length], portraitsUrl) });
    fill(sent, ' ', h('a', { href: href('notification', { id }) }, 'Follow the last push'));
  }

  repeat(api.signal, 500, async () => {
    screen.tick();
    await receive().catch((problem) => trouble.textContent === problem.message || fill(trouble, problemNotice(problem)));
  });
  const element = h('aside', { class: 'phone-rail', 'aria-label': 'Virtual phone' },
    button('Send me a push', sendSample, 'primary'),
    h('div', { class: 'handset' }, screen),
    trouble,
    h('small', {}, 'The virtual phone of ', userLink(USER), `, on simulated ${providerName(provider)}.`, sent));
  return { element, user: USER };
}

function sample({ sender, group, ...words }, portraitsUrl) {
  return sender ? {
    ...words,
    category: 'chat-message',
    thread: group ?? sender,
    sender: { id: sender.toLowerCase(), name: sender, avatarUrl: `${portraitsUrl}${sender}.jpg` },
    group: group && { name: group },
  } : words;
}
