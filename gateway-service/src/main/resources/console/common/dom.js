// The only way in which the console makes elements. Strings always become text, never markup.

/** Makes an element. Attributes named on… are listeners; false, null and undefined are left out. */
export function h(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function icon(shape) {
  return svg('svg', { class: 'icon', viewBox: '0 0 24 24', 'aria-hidden': 'true' }, svg('path', { d: shape }));
}

/** Replaces an element's children, and keeps the keyboard's place among them. */
export function fill(element, ...children) {
  const stops = () => [...element.querySelectorAll('a, button, input, select, summary, textarea, [tabindex]')];
  const place = stops().indexOf(document.activeElement);
  element.replaceChildren(...present(children));
  if (place >= 0) {
    const now = stops();
    (now[place] ?? now.at(-1) ?? document.querySelector('h1')).focus({ preventScroll: true });
  }
}

function build(element, { style, value, ...attributes }, children) {
  for (const [name, given] of Object.entries(attributes)) {
    if (name.startsWith('on')) {
      element.addEventListener(name.slice(2), given);
    } else if (given !== false && given != null) {
      element.setAttribute(name, given === true ? '' : given);
    }
  }
  // The content security policy refuses style attributes, but not this.
  Object.assign(element.style, style);
  element.append(...present(children));
  if (value != null) {
    element.value = value;
  }
  return element;
}

function present(children) {
  return children.flat(Infinity).filter((child) => child !== false && child != null && child !== '');
}
