// The controls and containers that pages are made of.
import { fill, h } from './dom.js';
import { href } from './routes.js';

let hints = 0;
let toastTimer;

export function heading(title, lead, ...tools) {
  return h('div', { class: 'heading' },
    h('div', {}, h('h1', { tabindex: -1 }, title), h('p', { class: 'muted' }, lead)),
    h('div', { class: 'row' }, tools));
}

export function card(title, ...content) {
  return h('section', { class: 'card', 'aria-label': title }, h('h2', {}, title), content);
}

export function field(label, control, hint) {
  const id = `field-${++hints}`;
  control.id = id;
  if (hint) {
    control.setAttribute('aria-describedby', `${id}-hint`);
  }
  return h('div', { class: 'field' }, h('label', { for: id }, label), control, hint && h('small', { id: `${id}-hint` }, hint));
}

/** A choice is a value, or a pair of value and label. */
export function select(attributes, choices) {
  const options = choices.map((choice) => (Array.isArray(choice) ? choice : [choice, choice]));
  return h('select', attributes, options.map(([value, label]) => h('option', { value }, label)));
}

/** A row of radio buttons drawn as one switch. */
export function switcher(label, choices, chosen, choose) {
  return h('div', { class: 'switcher', role: 'radiogroup', 'aria-label': label },
    choices.map(([value, text]) => h('label', {},
      h('input', { type: 'radio', name: label, checked: value === chosen, onchange: () => choose(value) }),
      h('span', {}, text))));
}

export function button(label, work, kind) {
  const element = h('button', { type: 'button', class: kind }, label);
  element.addEventListener('click', () => once(element, work, (problem) => toast(problem.message, 'bad')));
  return element;
}

/** A form that shows why it was refused, and marks the field at fault. */
export function form(submit, ...content) {
  const trouble = h('div');
  const element = h('form', { class: 'stack' }, content, trouble);
  element.addEventListener('submit', (event) => {
    event.preventDefault();
    trouble.replaceChildren();
    document.querySelectorAll('[aria-invalid]').forEach((control) => control.removeAttribute('aria-invalid'));
    once(element, () => submit(values(element)), (problem) => {
      fill(trouble, problemNotice(problem));
      const control = [...document.querySelectorAll('main [name]')].find(({ name }) => name === problem.field);
      control?.setAttribute('aria-invalid', 'true');
      control?.closest('details')?.setAttribute('open', '');
      control?.focus();
    });
  });
  return element;
}

export function values(formElement) {
  return Object.fromEntries(new FormData(formElement));
}

/** Ignores a second press while the first is at work. Disabling would lose the keyboard's place. */
async function once(element, work, failed) {
  if (element.ariaBusy) {
    return;
  }
  element.ariaBusy = 'true';
  try {
    await work();
  } catch (problem) {
    failed(problem);
  } finally {
    element.ariaBusy = null;
  }
}

export function problemNotice(problem) {
  return h('p', { class: 'notice bad', role: 'alert' }, problem.message);
}

export function toast(text, tone = 'good') {
  const place = document.getElementById('toast');
  fill(place, h('p', { class: tone }, text));
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => place.replaceChildren(), 6000);
}

export function pill(text, tone) {
  return h('span', { class: `pill ${tone}` }, text);
}

export function empty(text) {
  return h('p', { class: 'empty' }, text);
}

export function table(columns, rows, whenEmpty) {
  return rows.length === 0 ? empty(whenEmpty) : h('div', { class: 'scrolls' }, h('table', {},
    h('thead', {}, h('tr', {}, columns.map((column) => h('th', { scope: 'col' }, column)))),
    h('tbody', {}, rows.map((cells) => h('tr', {}, cells.map((cell) => h('td', {}, cell)))))));
}

/** A list of names and values, without those that have no value. */
export function facts(pairs) {
  return h('dl', { class: 'facts' },
    pairs.filter(([, value]) => value || value === 0).map(([name, value]) => [h('dt', {}, name), h('dd', {}, value)]));
}

export function userLink(id) {
  return id && h('a', { class: 'id', href: href('user', { id }) }, id);
}

export function notificationLink(id, user) {
  return id && h('a', { class: 'id', href: href('notification', { id, user }) }, id);
}

/** Shows a modal dialog. Its `close(value)` ends it, and so do Escape and leaving the page. */
export function dialog(title, ...content) {
  const element = h('dialog', { 'aria-label': title }, h('h2', {}, title), content);
  element.addEventListener('close', () => element.remove());
  addEventListener('hashchange', () => element.close(), { once: true });
  document.body.append(element);
  element.showModal();
  return element;
}

/** Asks before something that cannot be undone. The safe answer has the focus. */
export function confirmed(title, explanation, verb) {
  const asking = dialog(title,
    h('p', {}, explanation),
    h('div', { class: 'row end' }, button('Go back', () => asking.close()), button(verb, () => asking.close('yes'), 'primary')));
  return new Promise((resolve) => asking.addEventListener('close', () => resolve(asking.returnValue === 'yes')));
}
