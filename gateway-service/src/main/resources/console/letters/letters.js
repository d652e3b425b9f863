import { Api, path } from '../common/api.js';
import { h } from '../common/dom.js';
import { textBlock } from '../common/json.js';
import { paged } from '../common/live.js';
import { go } from '../common/routes.js';
import { button, card, confirmed, dialog, facts, field, form, heading, notificationLink, pill, select, table, toast, userLink } from '../common/widgets.js';
import { PROVIDERS, counted, moment, providerName, size } from '../common/words.js';

const AGES = [['', 'Any time'], ['1', 'The last hour'], ['24', 'The last day'], ['168', 'The last week']];

const isCut = ({ original = '', encoding, size: whole }) => (encoding === 'base64' ? atob(original).length : new Blob([original]).size) < whole;

export function deadLettersPage({ app, api: ownApi, parameters }) {
  const { scope = '', provider, reason, notificationId, user, hours } = parameters;
  // A record that is not even JSON names no app, and shows only among all apps' letters.
  const api = scope === 'app' ? ownApi : new Api(null, ownApi.signal);
  const since = Number(hours) > 0 ? new Date(Date.now() - hours * 3_600_000).toISOString() : undefined;
  const filter = { provider, reason, notificationId, user, since };
  const selected = new Set();
  let newest;

  async function replay(which) {
    let total = 0;
    for (let more = true; more;) {
      const step = await api.call('POST', '/v1/dead-letters/replay', which);
      total += step.replayed;
      more = step.more;
      const done = `${more ? 'So far, replayed' : 'Replayed'} ${counted(total, 'letter')}.`;
      if (step.skipped) toast(`${done} Left ${counted(step.skipped, 'letter')} that could not be replayed.`, 'warn');
      else toast(done);
    }
    selected.clear();
    await list.reload();
  }

  async function replayAll() {
    const whose = scope === 'app' ? `of ${app.name}` : 'of every app';
    // Letters that come after the list was read have not been seen, and stay.
    const until = new Date(newest + 1).toISOString();
    if (await confirmed('Replay all that match?', `Each letter ${whose} that passes the filter is sent again, on every page.`, 'Replay them')) {
      await replay({ ...filter, until });
    }
  }

  async function discard({ id }) {
    if (await confirmed('Discard this letter?', 'It cannot be replayed afterwards.', 'Discard it')) {
      await api.call('DELETE', path`/v1/dead-letters/${id}`);
      toast('Discarded the letter.');
      await list.reload();
    }
  }

  async function inspect({ id }) {
    const letter = await api.get(path`/v1/dead-letters/${id}`);
    const closing = (work) => () => {
      shown.close();
      return work();
    };
    const shown = dialog('Dead letter', details(letter), h('div', { class: 'row end' },
      button('Discard', closing(() => discard(letter))),
      button('Close', () => shown.close()),
      letter.replayable && button('Replay', closing(() => replay({ ids: [id] })), 'primary')));
  }

  function draw({ items }) {
    selected.clear();
    newest = Math.max(newest ?? 0, ...items.map(({ at }) => Date.parse(at)));
    const tick = ({ id, reason: why, replayable }) => h('input', {
      type: 'checkbox',
      disabled: !replayable,
      'aria-label': `Select ${why} ${id.slice(0, 8)}`,
      onchange: (event) => (event.target.checked ? selected.add(id) : selected.delete(id)),
    });
    const replaySelected = () => (selected.size > 0 ? replay({ ids: [...selected] }) : toast('Select some letters first.', 'warn'));
    return [
      items.length > 0 && h('div', { class: 'row' }, button('Replay selected', replaySelected), button('Replay all that match', replayAll)),
      table(['Select', 'When', 'Reason', 'About', 'Original'], items.map((letter) => [
        tick(letter),
        moment(letter.at),
        [pill(letter.reason, 'bad'), !letter.replayable && [' ', pill('cannot be replayed', 'warn')], h('small', { class: 'remark' }, letter.detail)],
        [letter.app === app.name ? notificationLink(letter.notificationId) : letter.notificationId,
          h('small', { class: 'remark' }, [letter.app ?? 'no known app', letter.provider && providerName(letter.provider)].filter(Boolean).join(' · '))],
        button('Inspect', () => inspect(letter), 'small'),
      ]), 'No dead letter matches.'),
    ];
  }

  function details(letter) {
    const own = letter.app === app.name;
    return [
      facts([
        ['Reason', pill(letter.reason, 'bad')],
        ['Detail', letter.detail],
        ['When', moment(letter.at)],
        ['App', letter.app],
        ['Notification', own ? notificationLink(letter.notificationId) : letter.notificationId],
        ['User', own ? userLink(letter.user) : letter.user],
        ['Provider', letter.provider && providerName(letter.provider)],
        ['Topic', h('code', {}, letter.topic)],
        ['Place', letter.offset === undefined ? undefined : `Partition ${letter.partition}, offset ${letter.offset}`],
        ['Replay', letter.replayable ? undefined : 'It cannot be replayed. Send the notification anew.'],
        ['Original', `${size(letter.size)}${isCut(letter) ? ', of which only the start is kept' : ''}${letter.encoding === 'base64' ? ', not UTF-8, shown as Base64' : ''}`],
      ]),
      textBlock(letter.original ?? 'The record had no value.', 'The original record'),
    ];
  }

  const list = paged(api, (cursor) => api.get('/v1/dead-letters', { ...filter, cursor, limit: 50 }), draw);
  return [
    heading('Dead letters', 'What could not be sent, kept as it came. Mend the cause, and then replay.'),
    h('search', { class: 'card' }, form((chosen) => go('dead-letters', chosen), h('div', { class: 'filters' },
      field('Apps', select({ name: 'scope', value: scope }, [['', 'All, and unknown'], ['app', `Only ${app.name}`]])),
      field('Provider', select({ name: 'provider', value: provider }, [['', 'Any'], ...PROVIDERS])),
      field('Since', select({ name: 'hours', value: hours }, AGES)),
      field('Reason', h('input', { name: 'reason', value: reason, placeholder: 'retries-exhausted' })),
      field('Notification id', h('input', { name: 'notificationId', value: notificationId })),
      field('User', h('input', { name: 'user', value: user })),
      h('button', { class: 'primary' }, 'Filter')))),
    card('Letters', list),
  ];
}
