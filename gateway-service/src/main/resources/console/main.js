// Signs in, and shows the page that the address names.
import { Api, session } from './common/api.js';
import { h } from './common/dom.js';
import { currentRoute, href } from './common/routes.js';
import { problemNotice } from './common/widgets.js';
import { frame } from './frame.js';
import { composePage } from './compose/compose.js';
import { notificationPage } from './explain/notification.js';
import { searchPage } from './explain/search.js';
import { userPage } from './explain/user.js';
import { deadLettersPage } from './letters/letters.js';
import { overviewPage } from './overview/overview.js';
import { virtualPhone } from './phone/virtual.js';
import { signInPage } from './sign-in.js';
import { templatesPage } from './templates/templates.js';

/** Each page's function takes a context and gives its elements. `section` is its menu entry. */
const PAGES = new Map([
  ['overview', { section: 'overview', draw: overviewPage }],
  ['explain', { section: 'explain', draw: searchPage }],
  ['user', { section: 'explain', draw: userPage }],
  ['notification', { section: 'explain', draw: notificationPage }],
  ['dead-letters', { section: 'dead-letters', draw: deadLettersPage }],
  ['compose', { section: 'compose', draw: composePage }],
  ['templates', { section: 'templates', draw: templatesPage }],
]);

const root = document.getElementById('root');
let screen = new AbortController();

/** Stops the requests and timers of whatever was on show. */
function nextScreen() {
  screen.abort();
  screen = new AbortController();
  return screen.signal;
}

function askForKey(problem) {
  nextScreen();
  document.title = 'Sign in · Belfry';
  root.replaceChildren(signInPage(problem, start));
  root.querySelector('input').focus();
}

async function start() {
  const signal = nextScreen();
  if (!session.key) {
    askForKey();
    return;
  }
  try {
    const api = new Api(null, signal);
    const [apps, simulation] = await Promise.all([api.get('/v1/stats/apps'), api.get('/v1/simulator')]);
    if (apps.items.length === 0) {
      throw new Error('No app is configured. Add one under belfry.apps.');
    }
    show(apps.items, simulation, signal);
  } catch (problem) {
    if (!signal.aborted) {
      askForKey(problem);
    }
  }
}

function show(apps, simulation, signal) {
  const app = apps.find((each) => each.name === session.app) ?? apps.find((each) => each.isDefault) ?? apps[0];
  const phone = simulation.enabled ? virtualPhone(app, simulation, new Api(app.name, signal)) : null;
  const shell = frame(apps, app, phone?.element, {
    async chooseApp(name) {
      session.app = name;
      history.replaceState(null, '', href(PAGES.get(currentRoute().page)?.section ?? 'overview'));
      await start();
      root.querySelector('[name=app]')?.focus();
    },
    signOut() {
      session.key = null;
      location.reload();
    },
  });
  let visit = new AbortController();
  const draw = (moveFocus) => {
    visit.abort();
    visit = new AbortController();
    const { page, parameters } = currentRoute();
    const { section, draw: drawPage } = PAGES.get(page) ?? PAGES.get('overview');
    const api = new Api(app.name, AbortSignal.any([signal, visit.signal]));
    try {
      shell.show(section, drawPage({ app, api, parameters, phoneUser: phone?.user }), moveFocus);
    } catch (problem) {
      shell.show(section, [h('h1', { tabindex: -1 }, 'Cannot show this page'), problemNotice(problem)], moveFocus);
    }
  };
  root.replaceChildren(shell.element);
  addEventListener('hashchange', () => draw(true), { signal });
  draw(false);
}

/** A link may carry the key. It is taken out of the address at once, and so out of the history. */
function takeKeyFromLink() {
  if (!location.hash.startsWith('#key=')) {
    return false;
  }
  session.key = new URLSearchParams(location.hash.slice(1).replaceAll('+', '%2B')).get('key');
  history.replaceState(null, '', href('overview'));
  return true;
}

addEventListener('hashchange', () => takeKeyFromLink() && start());
session.onRefused = askForKey;
takeKeyFromLink();
start();
