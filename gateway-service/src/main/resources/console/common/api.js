// Belfry's public API, as the console calls it.
import { parseExactly } from './json.js';
import { query } from './routes.js';

const PATIENCE_MILLIS = 30_000;

/** What this tab remembers. Unlike a cookie, the key is sent only where the console puts it. */
export const session = {
  get key() {
    return sessionStorage.getItem('belfry-key') ?? '';
  },
  set key(key) {
    sessionStorage.setItem('belfry-key', key ?? '');
  },
  get app() {
    return sessionStorage.getItem('belfry-app');
  },
  set app(name) {
    sessionStorage.setItem('belfry-app', name);
  },
  onRefused(problem) {},
};

export class Problem extends Error {
  constructor(message, { status, field } = {}) {
    super(message);
    this.status = status;
    this.field = field;
  }
}

/** A template tag that percent-encodes each id in a path. */
export function path(parts, ...ids) {
  if (ids.some((id) => id === '.' || id === '..')) {
    throw new Problem('A browser cannot put the id . or .. in a path. Use the API for it.');
  }
  return String.raw(parts, ...ids.map(encodeURIComponent));
}

/** Null in place of a 404. */
export function unlessMissing(problem) {
  if (problem.status !== 404) {
    throw problem;
  }
  return null;
}

/** An idempotency key, with which sending again after a lost answer sends nothing twice. */
export function newId(prefix) {
  const bytes = crypto.getRandomValues(new Uint8Array(6));
  return `${prefix}-${Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

export class Api {
  /** Acts on one app, or on all for null. Reading stops when `signal` aborts. */
  constructor(app, signal) {
    this.app = app;
    this.signal = signal;
  }

  get(target, parameters) {
    return this.call('GET', target + query(parameters));
  }

  async call(method, target, body, parse = JSON.parse) {
    if (!/^[ -~]*$/.test(session.key)) {
      throw new Problem('The key has characters that no key has.');
    }
    const timeout = AbortSignal.timeout(PATIENCE_MILLIS);
    let response;
    let text;
    try {
      response = await fetch(target, {
        method,
        body: body && JSON.stringify(body),
        headers: {
          Authorization: `Bearer ${session.key}`,
          ...(body && { 'Content-Type': 'application/json' }),
          ...(this.app && { 'Belfry-App': this.app }),
        },
        cache: 'no-store',
        // A change is seen through even if the page is left.
        signal: method === 'GET' ? AbortSignal.any([this.signal, timeout]) : timeout,
      });
      text = await response.text();
    } catch {
      throw new Problem('Belfry does not answer.');
    }
    if (!response.ok) {
      throw refusal(response, text);
    }
    return text ? parse(text) : null;
  }

  /** For an answer that holds a payload, whose numbers must be shown as they were written. */
  exactly(method, target, body) {
    return this.call(method, target, body, parseExactly);
  }
}

function refusal({ status, headers }, text) {
  const { detail, field } = headers.get('Content-Type')?.includes('json') && text ? JSON.parse(text) : {};
  const problem = new Problem(detail ?? `Belfry answered with status ${status}.`, { status, field });
  if (status === 401) {
    session.key = null;
    session.onRefused(problem);
  }
  return problem;
}
