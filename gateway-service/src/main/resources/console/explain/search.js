import { path, unlessMissing } from '../common/api.js';
import { fill, h } from '../common/dom.js';
import { paged } from '../common/live.js';
import { go } from '../common/routes.js';
import { card, field, form, heading, notificationLink, userLink } from '../common/widgets.js';
import { notificationTable } from './history.js';

const LONGEST_NOTIFICATION_ID = 200;

export function searchPage({ api }) {
  const choice = h('div');
  const search = async ({ id: typed }) => {
    const id = typed.trim();
    const [notification, history, devices] = await Promise.all([
      id.length <= LONGEST_NOTIFICATION_ID && api.get(path`/v1/notifications/${id}`, { limit: 1 }).catch(unlessMissing),
      api.get('/v1/notifications', { user: id, limit: 1 }),
      // The history can be searched while the token service is away.
      api.get('/v1/devices', { user: id }).catch(() => ({ items: [] })),
    ]);
    if (notification && history.items.length + devices.items.length > 0) {
      fill(choice, h('p', { class: 'notice info', role: 'status' }, 'There is both a user ', userLink(id), ' and a notification ', notificationLink(id), '.'));
    } else {
      go(notification ? 'notification' : 'user', { id });
    }
  };
  return [
    heading('Why did this user not get it?', 'Every notification has an outcome for each recipient, with its reason.'),
    h('search', { class: 'card' },
      form(search, h('div', { class: 'row fields' },
        field('User or notification id', h('input', { type: 'search', name: 'id', required: true, pattern: '.*\\S.*', spellcheck: 'false' })),
        h('button', { class: 'primary' }, 'Search'))),
      choice),
    card('Latest notifications', paged(api,
      (cursor) => api.get('/v1/notifications', { limit: 15, cursor }),
      (page) => notificationTable(page.items, 'This app has sent nothing lately.'),
      3000)),
  ];
}
