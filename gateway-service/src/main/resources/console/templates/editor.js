// The fields of one template: its default texts and its variants.
import { h } from '../common/dom.js';
import { button, field, select } from '../common/widgets.js';
import { filledIn } from '../compose/draft.js';

export const CHANNELS = ['push', 'inbox', 'email', 'sms'];

/** Gives the `element`, and `read` for the template as the API takes it. */
export function editor(template) {
  const defaults = h('div', { class: 'stack' }, texts(template));
  const variants = h('div', { class: 'stack' });
  const changed = () => element.dispatchEvent(new Event('input', { bubbles: true }));
  const append = (variant) => {
    const remove = () => {
      box.remove();
      add.focus();
      changed();
    };
    const box = h('fieldset', { class: 'stack' },
      h('legend', {}, 'Variant'),
      h('div', { class: 'row fields' },
        field('Channel', select({ name: 'channel', value: variant.channel }, [['', 'Any'], ...CHANNELS])),
        field('Locale', h('input', { name: 'locale', value: variant.locale, placeholder: 'pt-BR' })),
        button('Remove', remove)),
      texts(variant));
    variants.append(box);
    return box;
  };
  const add = button('Add a variant', () => append({}).querySelector('select').focus());
  const element = h('div', { class: 'stack' }, defaults, variants, h('div', { class: 'row' }, add));
  template.variants?.forEach(append);
  const fields = (box) => filledIn(Object.fromEntries([...box.querySelectorAll('[name]')].map(({ name, value }) => [name, value])));
  return { element, read: () => ({ ...fields(defaults), variants: [...variants.children].map(fields).filter(Boolean) }) };
}

function texts({ title, subtitle, body, html }) {
  return [
    h('div', { class: 'pairs' },
      field('Title', h('input', { name: 'title', value: title })),
      field('Subtitle', h('input', { name: 'subtitle', value: subtitle }))),
    field('Body', h('textarea', { name: 'body', value: body, rows: 2 })),
    h('details', { open: Boolean(html) }, h('summary', {}, 'For email'),
      field('HTML', h('textarea', { name: 'html', class: 'id', value: html, rows: 4 }))),
  ];
}
