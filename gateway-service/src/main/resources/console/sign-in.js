import { session } from './common/api.js';
import { h } from './common/dom.js';
import { field, form, problemNotice } from './common/widgets.js';

export function signInPage(problem, signedIn) {
  const key = h('input', { type: 'password', name: 'key', required: true, autocomplete: 'current-password', value: session.key });
  const submit = () => {
    session.key = key.value.trim();
    return signedIn();
  };
  return h('main', { class: 'sign-in' },
    h('div', { class: 'card' },
      h('img', { src: '/console/icon.svg', alt: '', width: 48, height: 48 }),
      h('h1', {}, 'Sign in to Belfry'),
      problem && problemNotice(problem),
      form(submit,
        field('Admin key', key, 'The setting belfry.admin-key. It is kept until this tab closes.'),
        h('button', { class: 'primary' }, 'Sign in'))));
}
