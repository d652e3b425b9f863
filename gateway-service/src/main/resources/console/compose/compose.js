import { path } from '../common/api.js';
import { h } from '../common/dom.js';
import { afterPause, paged } from '../common/live.js';
import { card, field, form, heading, select, toast, values } from '../common/widgets.js';
import { notificationTable } from '../explain/history.js';
import { sampleVariables } from '../templates/variables.js';
import { content } from './draft.js';
import { preview } from './preview.js';
import { campaignCard, testCard } from './sending.js';

const FIRST_DRAFT = { title: 'Your order has shipped', body: 'It arrives on Thursday, between 9 and 12.' };
const URGENCIES = [['', 'normal'], 'low', 'time-sensitive', 'critical'];

/** Each app's draft outlives a visit to another page. */
const drafts = new Map();

export function composePage({ app, api, parameters, phoneUser }) {
  const saved = { ...(drafts.get(app.name) ?? FIRST_DRAFT), ...(parameters.template && { template: parameters.template }) };
  const input = (name, attributes) => h('input', { name, value: saved[name], autocomplete: 'off', ...attributes });
  const area = (name, attributes) => h('textarea', { name, value: saved[name], rows: 2, ...attributes });
  const template = select({ name: 'template', value: saved.template }, [['', 'None'], ...(saved.template ? [saved.template] : [])]);
  const variables = area('variables', { class: 'id', rows: 4 });
  const picture = input('sender.avatarUrl', { inputmode: 'url' });
  const written = h('div', { class: 'stack' }, field('Title', input('title')), field('Body', area('body')));
  const filled = field('Variables', variables, 'A JSON object.');
  const message = form(() => {},
    written,
    filled,
    h('div', { class: 'pairs' },
      field('Template', template),
      field('Category', input('category', { list: 'categories' })),
      field('Sender’s name', input('sender.name')),
      field('Sender’s picture URL', picture)),
    h('datalist', { id: 'categories' }, app.categories.map((value) => h('option', { value }))),
    h('details', {}, h('summary', {}, 'More'), h('div', { class: 'stack' },
      h('div', { class: 'pairs' },
        field('Group’s name', input('group.name')),
        field('Thread', input('thread')),
        field('Link', input('link')),
        field('Image URL', input('imageUrl', { inputmode: 'url' })),
        field('Urgency', select({ name: 'urgency', value: saved.urgency }, URGENCIES))),
      field('Further fields', area('more', { class: 'id', placeholder: '{"data": {"screen": "Orders"}, "ttl": 3600}' }), 'Any other fields of a notification, as JSON.'))));

  const draft = () => content(values(message));
  const shown = preview(api, app, draft);
  const reloadSoon = afterPause(shown.reload);
  const changed = () => {
    written.hidden = template.value !== '';
    filled.hidden = template.value === '';
    drafts.set(app.name, values(message));
    reloadSoon();
  };
  const report = (problem) => api.signal.aborted || toast(problem.message, 'bad');
  const offerVariables = async () => {
    if (template.value) {
      variables.value = sampleVariables((await api.get(path`/v1/templates/${template.value}`)).variables, variables.value);
      changed();
    }
  };
  message.addEventListener('input', changed);
  template.addEventListener('change', () => offerVariables().catch(report));
  picture.addEventListener('change', () => shown.fetchPicture(picture.value.trim()));
  api.get('/v1/templates', { limit: 1000 }).then(({ items }) => {
    template.append(...items.filter(({ name }) => name !== saved.template).map(({ name }) => h('option', { value: name }, name)));
    return offerVariables();
  }).catch(report);
  shown.fetchPicture(picture.value.trim());
  changed();

  return [
    heading('Compose', 'See exactly what a device gets, try it on one user, and then send it to many.'),
    card('Preview', shown),
    h('div', { class: 'columns wide-first top' },
      card('Message', message),
      h('div', { class: 'stack' }, testCard(api, draft, phoneUser), campaignCard(api, draft))),
    card('Scheduled', paged(api,
      (cursor) => api.get('/v1/notifications', { state: 'scheduled', limit: 10, cursor }),
      (page) => notificationTable(page.items, 'Nothing is scheduled.'),
      3000)),
  ];
}
