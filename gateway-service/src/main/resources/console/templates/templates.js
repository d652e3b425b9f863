import { Problem, path, unlessMissing } from '../common/api.js';
import { h } from '../common/dom.js';
import { textBlock, typedObject } from '../common/json.js';
import { afterPause, live, paged } from '../common/live.js';
import { go, href } from '../common/routes.js';
import { button, card, confirmed, field, form, heading, select, table, toast, values } from '../common/widgets.js';
import { moment } from '../common/words.js';
import { banner, lockScreen } from '../phone/screen.js';
import { CHANNELS, editor } from './editor.js';
import { sampleVariables } from './variables.js';

const NEW_TEMPLATE = { title: 'Hello, {{name}}', body: 'Your order {{order}} is on its way.', variables: ['name', 'order'] };

/** Edits that are not saved yet, by app and address. They outlive a visit to another page. */
const unsaved = new Map();
addEventListener('beforeunload', (event) => unsaved.size > 0 && event.preventDefault());

export function templatesPage(context) {
  const { api, parameters: { name, version, new: isNew } } = context;
  if (isNew) {
    return [heading('New template', 'Write variables as {{name}}.'), workbench(context, NEW_TEMPLATE)];
  }
  if (!name) {
    return listing(api);
  }
  const target = path`/v1/templates/${name}`;
  const remove = async () => {
    if (await confirmed('Delete this template?', 'All its versions go, and notifications that name it will be rejected.', 'Delete it')) {
      await api.call('DELETE', target);
      toast('Deleted the template.');
      go('templates');
    }
  };
  const versions = ({ items }) => table(['Version', 'Saved'], items.map((each) =>
    [h('a', { href: href('templates', { name, version: each.version }) }, `Version ${each.version}`), moment(each.createdAt)]), 'None.');
  return [
    heading(['Template ', h('bdi', { class: 'id' }, name)], 'Saving makes a new version. Earlier ones stay as they are.',
      h('a', { class: 'button', href: href('compose', { template: name }) }, 'Use in Compose'), button('Delete', remove)),
    live(api, () => api.get(target, { version }), (template) => workbench(context, template)),
    card('Versions', paged(api, (cursor) => api.get(`${target}/versions`, { cursor, limit: 10 }), versions)),
  ];
}

function listing(api) {
  const draw = ({ items }) => table(['Name', 'Version', 'Saved'], items.map(({ name, version, createdAt }) =>
    [h('a', { class: 'id', href: href('templates', { name }) }, name), version, moment(createdAt)]), 'This app has no templates yet.');
  return [
    heading('Templates', 'Texts kept on the server, with variants by channel and locale.',
      h('a', { class: 'button primary', href: href('templates', { new: 1 }) }, 'New template')),
    card('Stored templates', paged(api, (cursor) => api.get('/v1/templates', { cursor, limit: 50 }), draw)),
  ];
}

function workbench({ app, api }, stored) {
  const place = app.name + location.hash;
  const { element, read } = editor(unsaved.get(place) ?? stored);
  const save = async ({ name = stored.name }) => {
    const target = path`/v1/templates/${name.trim()}`;
    if (!stored.name && await api.get(target).catch(unlessMissing)) {
      throw new Problem('A template of that name exists already.', { field: 'name' });
    }
    const { version } = await api.call('PUT', target, read());
    unsaved.delete(place);
    toast(`Saved as version ${version}.`);
    go('templates', { name: name.trim() });
  };
  const revert = () => {
    unsaved.delete(place);
    dispatchEvent(new Event('hashchange'));
  };
  const discard = button('Discard changes', revert);
  discard.hidden = !unsaved.has(place);
  const sample = form(() => {},
    h('div', { class: 'pairs' },
      field('Preview’s channel', select({ name: 'previewChannel' }, CHANNELS)),
      field('Preview’s locale', h('input', { name: 'previewLocale' }))),
    field('Variables', h('textarea', { name: 'variables', class: 'id', rows: 5, value: sampleVariables(stored.variables, '') })));
  const render = () => {
    const { previewChannel: channel, previewLocale, variables } = values(sample);
    return api.call('POST', path`/v1/templates/${stored.name ?? 'draft'}/render`,
      { draft: read(), channel, locale: previewLocale.trim() || undefined, variables: typedObject(variables, 'variables', 'Variables') });
  };
  const rendered = live(api, render, (texts) =>
    [lockScreen('cropped', banner(app.name, texts)), texts.html && textBlock(texts.html, 'The email’s HTML')]);
  const reloadSoon = afterPause(rendered.reload);
  sample.addEventListener('input', reloadSoon);
  element.addEventListener('input', () => {
    unsaved.set(place, read());
    discard.hidden = false;
    reloadSoon();
  });
  return h('div', { class: 'columns wide-first top' },
    card(stored.version ? `Version ${stored.version}` : 'Texts', form(save,
      !stored.name && field('Name', h('input', { name: 'name', required: true, pattern: '.*\\S.*', autocomplete: 'off' })),
      element,
      h('div', { class: 'row end' }, discard, h('button', { class: 'primary' }, 'Save')))),
    card('Preview', rendered, sample));
}
