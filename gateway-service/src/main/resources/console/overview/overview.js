import { fill, h } from '../common/dom.js';
import { live } from '../common/live.js';
import { card, empty, facts, heading, pill, switcher, table } from '../common/widgets.js';
import { moment, number, providerName, size, toneOf } from '../common/words.js';
import { barChart } from './chart.js';

const HOUR = 3_600_000;
const CLOCK = { hour: '2-digit', minute: '2-digit' };
const SPANS = {
  hour: { label: 'Hour', millis: HOUR, step: 'minute', time: CLOCK },
  day: { label: 'Day', millis: 24 * HOUR, step: 'hour', time: { weekday: 'short', ...CLOCK } },
  week: { label: 'Week', millis: 168 * HOUR, step: 'hour', time: { month: 'short', day: 'numeric', ...CLOCK } },
};
const SERIES = [
  { name: 'Sent', note: 'taken by a provider', statuses: ['accepted'] },
  { name: 'Opened', note: 'reported by devices', statuses: ['opened'] },
  { name: 'Suppressed', note: 'not sent, on purpose', statuses: ['suppressed'] },
  { name: 'Failed', note: 'or expired, or rejected', statuses: ['failed', 'expired', 'rejected'] },
];
const CREDENTIAL_STATES = {
  ok: { tone: 'good' },
  unavailable: { tone: 'warn', note: 'The provider is not answering well; pushes wait.' },
  braked: { tone: 'warn', note: 'Many tokens are refused; none is being retired.' },
  paused: { tone: 'bad', note: 'The credential is refused or unreadable; pushes wait.' },
};

export function overviewPage({ api }) {
  let span = 'hour';
  const load = async () => {
    const asked = span;
    const from = new Date(Date.now() - SPANS[asked].millis).toISOString();
    const { totals, reasons, buckets } = await api.get('/v1/stats', { from, step: SPANS[asked].step });
    return { span: asked, totals, reasons, buckets };
  };
  const why = h('div');
  const draw = (stats) => {
    fill(why, reasons(stats));
    return charts(stats);
  };
  const outcomes = live(api, load, draw, 2000);
  const choose = (chosen) => {
    span = chosen;
    outcomes.reload();
  };
  return [
    heading('Overview', 'What became of this app’s notifications.',
      switcher('Time span', Object.entries(SPANS).map(([name, { label }]) => [name, label]), span, choose)),
    outcomes,
    h('div', { class: 'columns top' },
      card('Credentials', live(api, () => api.get('/v1/providers'), credentials, 5000)),
      h('div', { class: 'stack' },
        card('Why they were not sent', why),
        card('Avatar cache', live(api, () => api.get('/v1/avatars/stats'), avatars, 3000)))),
  ];
}

function charts({ span, totals, buckets }) {
  const timeFormat = new Intl.DateTimeFormat(undefined, SPANS[span].time);
  return h('div', { class: 'columns' }, SERIES.map(({ name, note, statuses }) => {
    const sum = (counts) => statuses.reduce((total, status) => total + (counts[status] ?? 0), 0);
    return h('section', { class: `card series ${toneOf(statuses[0])}`, 'aria-label': name },
      h('div', { class: 'row apart' },
        h('div', {}, h('h2', {}, name), h('small', {}, note)),
        h('strong', { class: 'figure' }, number(sum(totals)))),
      barChart(name, buckets.map(({ at, counts }) => ({ at, value: sum(counts) })), timeFormat));
  }));
}

function reasons(stats) {
  const rows = ['suppressed', 'failed', 'expired', 'rejected']
    .flatMap((status) => Object.entries(stats.reasons[status] ?? {}).map(([reason, count]) => ({ status, reason, count })))
    .sort((one, other) => other.count - one.count);
  return rows.length === 0 ? empty('Nothing was suppressed, and nothing failed.') : h('ul', { class: 'reasons' },
    rows.map(({ status, reason, count }) => h('li', { class: toneOf(status) },
      h('span', {}, reason, ' ', h('small', {}, status)),
      h('span', { class: 'meter' }, h('span', { style: { width: `${(100 * count) / rows[0].count}%` } })),
      h('b', {}, number(count)))));
}

function credentials({ items }) {
  return table(['Provider', 'State', 'In flight', 'Waiting'], items.map((credential) => {
    const { tone = 'plain', note } = CREDENTIAL_STATES[credential.state] ?? {};
    const remarks = [
      note && [note, ' ', credential.detail, credential.since && [' since ', moment(credential.since)]],
      credential.keyFileProblem,
      credential.expiresAt && `The certificate expires on ${new Date(credential.expiresAt).toLocaleDateString()}.`,
    ];
    return [
      [providerName(credential.provider), ' ', h('small', {}, credential.environment)],
      [pill(credential.state, tone), remarks.map((remark) => remark && h('small', { class: 'remark' }, remark))],
      number(credential.inFlight),
      number(credential.backlog),
    ];
  }), 'This app has no provider configured.');
}

function avatars({ pictures, bytes, budgetBytes, hitRate, evictions }) {
  return facts([
    ['Hit rate', hitRate === undefined ? 'No phone has asked' : `${Math.round(100 * hitRate)}%`],
    ['Pictures', number(pictures)],
    ['Size', `${size(bytes)} of ${size(budgetBytes)}`],
    ['Evicted', number(evictions)],
  ]);
}
