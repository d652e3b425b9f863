import { h } from './dom.js';

const TOKEN = /("(?:[^"\\]|\\.)*":?|-?\d[\d.eE+-]*|true|false|null)/;

/** Keeps numbers that a double would change, such as 64-bit ids, where the browser can. */
export function parseExactly(text) {
  return JSON.parse(text, (name, value, context) =>
    typeof value === 'number' && JSON.rawJSON && String(value) !== context.source ? JSON.rawJSON(context.source) : value);
}

/** Reads a form's JSON object. Blank text gives undefined. */
export function typedObject(text, field, label) {
  const refuse = (cause) => Object.assign(new Error(`${label} ${cause}`), { field });
  if (!text?.trim()) {
    return undefined;
  }
  let value;
  try {
    value = parseExactly(text);
  } catch (malformed) {
    throw refuse(`is not valid JSON: ${malformed.message}`);
  }
  if (!text.trim().startsWith('{')) {
    throw refuse('must be a JSON object, in braces.');
  }
  return value;
}

export function jsonBlock(value, label) {
  const pieces = JSON.stringify(value, null, 2).split(TOKEN);
  return textBlock(pieces.map((piece, at) => (at % 2 === 0 ? piece : h('span', { class: kindOf(piece) }, piece))), label);
}

export function textBlock(content, label) {
  return h('pre', { tabindex: 0, role: 'group', 'aria-label': label }, content);
}

function kindOf(token) {
  if (token.endsWith(':')) {
    return 'json-name';
  }
  return token.startsWith('"') ? 'json-text' : 'json-number';
}
