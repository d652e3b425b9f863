import { typedObject } from '../common/json.js';

/** JSON with a value for each of a template's variables. What was typed already is kept. */
export function sampleVariables(names, typed) {
  let variables;
  try {
    variables = typedObject(typed) ?? {};
  } catch {
    return typed;
  }
  for (const name of names) {
    const steps = name.split('.');
    // Own properties only, since a variable may be named constructor or __proto__.
    steps.reduce((holder, step, at) => {
      if (holder instanceof Object && !Object.hasOwn(holder, step) && Object.isExtensible(holder)) {
        Object.defineProperty(holder, step, { value: at === steps.length - 1 ? `[${name}]` : {}, enumerable: true });
      }
      return holder?.[step];
    }, variables);
  }
  return JSON.stringify(variables, null, 2);
}
