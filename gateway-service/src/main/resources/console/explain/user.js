// Everything that decides whether one user gets a notification.
import { path } from '../common/api.js';
import { h } from '../common/dom.js';
import { live, paged } from '../common/live.js';
import { card, empty, facts, heading, notificationLink, pill, table } from '../common/widgets.js';
import { moment, providerName } from '../common/words.js';
import { timeline } from './history.js';

const REFRESH_MILLIS = 3000;
const MUTES_SHOWN = 50;

export function userPage({ api, parameters: { id = '' } }) {
  const preferences = path`/v1/preferences/${id}`;
  const loadDevices = async () => {
    const pages = await Promise.all(['active', 'retired'].map((state) => api.get('/v1/devices', { user: id, state, limit: 1000 })));
    return pages.flatMap((page) => page.items);
  };
  const loadPreferences = () => Promise.all([
    api.get(`${preferences}/effective`),
    api.get(`${preferences}/mutes`, { limit: MUTES_SHOWN }),
    api.get(`${preferences}/badge`),
  ]);
  return [
    heading(['User ', h('bdi', { class: 'id' }, id)], 'Their notifications, and the devices and preferences that decide them.'),
    h('div', { class: 'columns wide-first top' },
      card('Timeline', paged(api, (cursor) => api.get('/v1/notifications', { user: id, cursor, limit: 10 }), (page) => notifications(page.items, id), REFRESH_MILLIS)),
      h('div', { class: 'stack' },
        card('Devices', live(api, loadDevices, devices, REFRESH_MILLIS)),
        card('Preferences', live(api, loadPreferences, settings, REFRESH_MILLIS)))),
  ];
}

function notifications(items, user) {
  return items.length === 0
    ? empty('The history has nothing for this user in this app. If something was sent, check the dead letters, the app and the id.')
    : items.map(({ id, request, events }) => h('article', { class: 'stack close' },
      h('h3', {}, notificationLink(id, user), ' ', h('small', {}, request?.category)),
      timeline(events, { withUsers: false })));
}

function devices(all) {
  return [
    !all.some(({ state }) => state === 'active') && h('p', { class: 'notice warn' }, 'No device is active, so no push can reach this user.'),
    all.map((device) => h('article', { class: 'stack close' },
      h('h3', { class: 'row' }, providerName(device.provider), pill(device.state, device.state === 'active' ? 'good' : 'bad'),
        h('small', { title: device.id }, device.id.slice(0, 8))),
      facts([
        ['Token', h('code', {}, device.token.length > 32 ? `${device.token.slice(0, 8)}…${device.token.slice(-8)}` : device.token)],
        ['Kind', [device.kind, device.environment, device.platform].filter(Boolean).join(', ')],
        ['Locale', device.locale],
        ['Time zone', device.timeZone],
        ['Registered', moment(device.lastRegisteredAt)],
        ['Retired', device.retiredAt && [moment(device.retiredAt), ' ', h('code', {}, device.retiredReason)]],
      ]))),
  ];
}

function settings([effective, mutes, badge]) {
  const each = (items, draw) => items.length > 0 && items.map((item) => h('div', {}, draw(item)));
  const off = (channels) => Object.keys(channels).filter((channel) => !channels[channel]).join(', ');
  return [
    !effective.enabled && h('p', { class: 'notice warn' }, 'This user has turned notifications off.'),
    effective.pausedUntil && h('p', { class: 'notice warn' }, 'Paused until ', moment(effective.pausedUntil), '.'),
    facts([
      ['Time zone', effective.timeZone ?? `Their device’s, else ${effective.appTimeZone}`],
      ['Quiet hours', each(effective.quietHours, ({ from, to, days, action }) => `${from} to ${to}, ${days?.join(' ') ?? 'every day'} (${action})`) || 'None'],
      ['Time-sensitive', !effective.allowTimeSensitive && 'Kept to quiet hours too'],
      ['Channels off', off(effective.channels)],
      ['Muted', each(mutes.items, ({ type, id, until }) => [type, ' ', h('code', {}, id), until && [' until ', moment(until)]]) || 'Nothing'],
      ['Also muted', mutes.next && `More than these ${MUTES_SHOWN}`],
      ['Badge', badge.count],
    ]),
    table(['Category', 'Setting'], effective.categories.map((category) => [
      category.name,
      [pill(category.enabled ? 'on' : 'off', category.enabled ? 'good' : 'warn'), ' ', h('small', {}, [
        category.mandatory && 'mandatory',
        category.enabled && !category.sound && 'no sound',
        off(category.channels) && `no ${off(category.channels)}`,
        ...category.caps.map(({ limit, perSeconds }) => `at most ${limit} in ${perSeconds} s`),
      ].filter(Boolean).join(' · '))],
    ]), 'This app lists no categories.'),
  ];
}
