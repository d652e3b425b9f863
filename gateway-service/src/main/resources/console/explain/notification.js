// One notification as it goes on: a campaign's progress, or a single push's fate.
import { path, unlessMissing } from '../common/api.js';
import { h } from '../common/dom.js';
import { paged } from '../common/live.js';
import { href } from '../common/routes.js';
import { button, card, confirmed, empty, facts, heading, toast } from '../common/widgets.js';
import { moment } from '../common/words.js';
import { audience, progress, timeline } from './history.js';

export function notificationPage({ api, parameters: { id = '', user } }) {
  const target = path`/v1/notifications/${id}`;
  const load = async (cursor) => (await api.get(target, { user, cursor, limit: 25 }).catch(unlessMissing)) ?? {};
  const cancel = async () => {
    if (await confirmed('Cancel this notification?', 'What is scheduled, held or waiting is not sent, to anyone. What has been sent stays sent.', 'Cancel it')) {
      await api.call('DELETE', target);
      toast('Whatever is not yet sent is being cancelled.');
    }
  };
  const draw = ({ request, counts, events }) => (counts ? [
    card('Progress', progress(counts), request && facts([
      ['To', audience(request)],
      ['Requested', moment(request.acceptedAt)],
      ['Due', request.dueAt !== request.acceptedAt && moment(request.dueAt)],
      ['Kind', request.kind],
      ['Category', request.category],
      ['Template', request.template],
    ])),
    card('Timeline', timeline(events, { withUsers: true }),
      (counts.failed || counts.rejected) && h('a', { href: href('dead-letters', { notificationId: id, scope: 'app' }) }, 'Look for its dead letters')),
  ] : empty('This app has no such notification yet. One that was just sent appears in a moment.'));
  return [
    heading(['Notification ', h('bdi', { class: 'id' }, id)],
      user ? ['Only for ', h('bdi', {}, user), '. ', h('a', { href: href('notification', { id }) }, 'Show every recipient')] : 'This page follows it live.',
      button('Cancel what is unsent', cancel)),
    paged(api, load, draw, 1000),
  ];
}
