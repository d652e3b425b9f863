// Parts of a page that load by themselves, so that one service being away blanks only its part.
import { fill, h } from './dom.js';
import { button, problemNotice } from './widgets.js';

/** Repeats `step` while the tab is on show, never two at a time. */
export async function repeat(signal, millis, step) {
  for (let first = true; !signal.aborted; first = false) {
    if (first || !document.hidden) {
      await step();
    }
    await new Promise((resolve) => setTimeout(resolve, millis));
  }
}

/**
 * An element that shows `draw(await load())`, again every `millis` if given and whenever its
 * `reload` is called. After a failure it keeps what it had, under the reason.
 */
export function live(api, load, draw, millis) {
  const trouble = h('div');
  const content = h('div', { class: 'stack' }, h('p', { class: 'empty' }, 'Loading…'));
  const element = h('div', { class: 'stack' }, trouble, content);
  let shown;
  let latest = 0;
  element.reload = async () => {
    const turn = ++latest;
    try {
      const data = await load();
      if (turn === latest) {
        trouble.replaceChildren();
        const written = JSON.stringify(data);
        if (written !== shown) {
          shown = written;
          fill(content, draw(data));
        }
      }
    } catch (problem) {
      if (turn === latest && !api.signal.aborted && trouble.textContent !== problem.message) {
        fill(trouble, problemNotice(problem));
        if (shown === undefined) {
          content.replaceChildren();
        }
      }
    }
  };
  if (millis) {
    repeat(api.signal, millis, element.reload);
  } else {
    element.reload();
  }
  return element;
}

/** As `live`, for a list that `load(cursor)` gives one page at a time. */
export function paged(api, load, draw, millis) {
  const cursors = [];
  const turn = (change) => () => {
    change();
    return element.reload();
  };
  const pager = ({ next }) => (next || cursors.length > 0) && h('div', { class: 'row end' },
    cursors.length > 0 && button('Previous page', turn(() => cursors.pop())),
    next && button('Next page', turn(() => cursors.push(next))));
  const element = live(api, () => load(cursors.at(-1)), (page) => [draw(page), pager(page)], millis);
  return element;
}

/** Calls `work` once the calls have paused, as typing does. */
export function afterPause(work) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, 200);
  };
}
