// Tells of options that cannot act with the others given.
import type { Warn } from '../stream/errors.js';
import { warn } from './messages.js';

/** When the first item holds, the options in the second have no effect. The third says why, as in `with --player`. */
export type UnusedRule<V> = readonly [boolean, readonly (keyof V & string)[], string];

export const isGiven = (value: unknown): boolean =>
  Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;

/** Gives one warning for each option that was given in vain, by the first rule that names it. */
export function warnUnused<V extends object>(values: V, rules: readonly UnusedRule<V>[], tell: Warn = warn): void {
  const told = new Set<string>();
  for (const [holds, names, reason] of rules) {
    for (const name of names) {
      if (!holds || !isGiven(values[name]) || told.has(name)) continue;
      tell(`--${name} has no effect ${reason}`);
      told.add(name);
    }
  }
}
