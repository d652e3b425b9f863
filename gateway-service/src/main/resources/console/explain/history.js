// The ways in which outcomes are shown.
import { h } from '../common/dom.js';
import { empty, notificationLink, pill, table, userLink } from '../common/widgets.js';
import { STATUSES, counted, explanation, moment, number, providerName, toneOf } from '../common/words.js';

/** Devices report these beside `accepted`, so they are no share of the whole. */
const REPORTS = ['received', 'opened'];

function ordered(counts) {
  return [...new Set([...STATUSES.keys(), ...Object.keys(counts)])].filter((status) => counts[status]);
}

export function countPills(counts) {
  return h('span', { class: 'row tight' }, ordered(counts).map((status) => pill(`${number(counts[status])} ${status}`, toneOf(status))));
}

/** Each recipient's latest state as one bar, over the same in figures. */
export function progress(counts) {
  const statuses = ordered(counts);
  return [
    h('div', { class: 'meter whole' }, statuses.filter((status) => !REPORTS.includes(status))
      .map((status) => h('span', { class: toneOf(status), style: { flexGrow: counts[status] } }))),
    h('ul', { class: 'tally' }, statuses.map((status) =>
      h('li', { class: toneOf(status) }, h('strong', { class: 'figure' }, number(counts[status])), ' ', h('span', {}, status)))),
  ];
}

export function audience({ audience: kind, listed }) {
  return listed ? counted(listed, kind.slice(0, -1)) : { topic: 'A topic', segment: 'A segment', everyone: 'Everyone' }[kind] ?? kind;
}

export function timeline(events, { withUsers }) {
  return events.length === 0 ? empty('Nothing has happened to it yet.') : h('ol', { class: 'timeline' }, events.map((event) =>
    h('li', { class: toneOf(event.status) },
      h('div', { class: 'row' },
        pill(event.status, toneOf(event.status)),
        withUsers && userLink(event.user),
        event.provider && h('small', { title: event.deviceId }, providerName(event.provider), event.deviceId && ` ${event.deviceId.slice(0, 8)}`),
        h('small', { class: 'last' }, moment(event.at))),
      h('p', {}, explanation(event), event.until && [' Until ', moment(event.until), '.'],
        [event.reason, event.detail].map((word) => word && [' ', h('code', {}, word)])))));
}

export function notificationTable(items, whenEmpty) {
  return table(['Notification', 'Due', 'To', 'State'], items.map(({ id, request, counts }) => [
    [notificationLink(id), h('small', { class: 'remark' }, request?.category)],
    moment(request?.dueAt),
    request && audience(request),
    countPills(counts),
  ]), whenEmpty);
}
