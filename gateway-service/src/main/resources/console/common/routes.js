// Addresses are #/page?name=value, so that a link to a user or a notification can be shared.

export function query(parameters = {}) {
  const given = Object.entries(parameters).filter(([, value]) => value != null && value !== '');
  return given.length === 0 ? '' : `?${new URLSearchParams(given)}`;
}

export function href(page, parameters) {
  return `#/${page}${query(parameters)}`;
}

/** Opens a page, afresh if it is the one on show. */
export function go(page, parameters) {
  const target = href(page, parameters);
  if (location.hash === target) {
    dispatchEvent(new Event('hashchange'));
  } else {
    location.hash = target;
  }
}

export function currentRoute() {
  const [, page = '', search = ''] = location.hash.match(/^#\/([^?]*)(.*)$/) ?? [];
  return { page, parameters: Object.fromEntries(new URLSearchParams(search)) };
}
