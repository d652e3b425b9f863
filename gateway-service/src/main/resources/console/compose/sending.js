// The two ways to send a draft: to one user as a test, and as a campaign.
import { newId, path, unlessMissing } from '../common/api.js';
import { fill, h } from '../common/dom.js';
import { live } from '../common/live.js';
import { go } from '../common/routes.js';
import { card, confirmed, field, form, notificationLink, select } from '../common/widgets.js';
import { timeline } from '../explain/history.js';
import { plan } from './draft.js';

/** Sends a notification and gives its id. Trying the same one again after a failure keeps the id. */
function sender(api, prefix) {
  let unconfirmed;
  return async (notification) => {
    const written = JSON.stringify(notification);
    if (unconfirmed?.written !== written) {
      unconfirmed = { written, id: newId(prefix) };
    }
    const { id } = await api.call('POST', '/v1/notifications', { id: unconfirmed.id, ...notification });
    unconfirmed = undefined;
    return id;
  };
}

export function testCard(api, draft, phoneUser) {
  const send = sender(api, 'test');
  let id;
  const load = async () => (id ? api.get(path`/v1/notifications/${id}`).catch(unlessMissing) : null);
  const fate = live(api, load, (history) => history && [notificationLink(history.id), timeline(history.events, { withUsers: false })], 1000);
  const submit = async ({ user }) => {
    id = await send({ ...draft(), to: { users: [user.trim()] } });
  };
  return card('Send a test',
    form(submit, h('div', { class: 'row fields' },
      field('To user', h('input', { name: 'user', required: true, value: phoneUser })),
      h('button', { class: 'primary' }, 'Send test'))),
    fate);
}

export function campaignCard(api, draft) {
  const send = sender(api, 'campaign');
  const submit = async (chosen) => {
    const { fields, summary } = plan(chosen, new Date());
    const notification = { ...draft(), ...fields };
    if (await confirmed('Start this campaign?', `${summary} Each user’s preferences still apply.`, 'Start it')) {
      go('notification', { id: await send(notification) });
    }
  };
  const time = (name) => h('input', { type: 'datetime-local', name, required: true });
  return card('Campaign', form(submit,
    choice('Audience', 'audience', [
      ['topic', 'A topic', field('Topic', h('input', { name: 'to.topic', required: true }))],
      ['users', 'A list of users', field('Users', h('textarea', { name: 'to.users', required: true, rows: 3 }), 'One id on each line.')],
      ['segment', 'A segment', field('Device attributes', h('input', { name: 'to.segment', class: 'id', required: true, placeholder: '{"locale": "de"}' }))],
      ['everyone', 'Everyone'],
    ]),
    choice('When', 'when', [
      ['now', 'Now'],
      ['instant', 'At a time', field('Your time', time('sendAt'))],
      ['local', 'At each user’s local time', field('Their time', time('sendAtLocal'))],
    ]),
    h('div', { class: 'row end' }, h('button', { class: 'primary' }, 'Review campaign'))));
}

/** A select, followed by the field that its option needs. */
function choice(label, name, options) {
  const detail = h('div', {}, options[0][2]);
  const onchange = (event) => fill(detail, options[event.target.selectedIndex][2]);
  return [field(label, select({ name, onchange }, options)), detail];
}
