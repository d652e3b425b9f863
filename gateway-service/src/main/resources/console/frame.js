// What stays on show around every page: the menu, the choice of app, and the virtual phone.
import { h, icon } from './common/dom.js';
import { href } from './common/routes.js';
import { button, field, select } from './common/widgets.js';

const MENU = [
  ['overview', 'Overview', 'M4 20V10m8 10V4m8 16v-7'],
  ['explain', 'Explain', 'M17 10.5a6.5 6.5 0 1 1-13 0 6.5 6.5 0 0 1 13 0zm-1.8 4.7L20 20'],
  ['dead-letters', 'Dead letters', 'M4 13l2.5-8h11l2.5 8v6H4zm0 0h5a3 3 0 0 0 6 0h5'],
  ['compose', 'Compose', 'M20 4L3.5 10.5l7 3 3 7zm0 0l-9.5 9.5'],
  ['templates', 'Templates', 'M4 4h16v16H4zm0 6h16M10 10v10'],
];

export function frame(apps, app, phone, { chooseApp, signOut }) {
  const main = h('main');
  const links = MENU.map(([page, label, shape]) => h('a', { href: href(page), 'data-page': page }, icon(shape), label));
  const apply = (event) => chooseApp(event.target.value);
  const focusHeading = () => main.querySelector('h1').focus();
  const element = h('div', { class: phone ? 'frame with-phone' : 'frame' },
    h('header', { class: 'sidebar' },
      button('Skip to the page', focusHeading, 'skip'),
      h('div', { class: 'brand' }, h('img', { src: '/console/icon.svg', alt: '', width: 30, height: 30 }), 'Belfry'),
      field('App', select({ name: 'app', value: app.name, onchange: apply }, apps.map((each) => each.name))),
      h('nav', { 'aria-label': 'Pages' }, links),
      h('div', { class: 'sidebar-end' }, h('a', { href: '/docs' }, 'API reference'), button('Sign out', signOut, 'plain'))),
    main,
    phone);

  function show(section, content, moveFocus) {
    for (const link of links) {
      link.ariaCurrent = link.dataset.page === section ? 'page' : null;
    }
    main.replaceChildren(h('div', { class: 'page' }, content));
    document.title = `${main.querySelector('h1').textContent} · Belfry`;
    if (moveFocus) {
      scrollTo(0, 0);
      focusHeading();
    }
  }
  return { element, show };
}
