// Checks of single values, for words from the command line and for arguments of the library alike.
import { explain, quote, TermpipeError } from './errors.js';
import { isRecord } from './header.js';
import { suggest } from './suggest.js';

/** Returns the value or throws. `typed` is the word that it was read from, if there was one. */
export type Check<T> = (value: unknown, typed?: string) => T;

function describe(value: unknown): string {
  if (typeof value === 'string') return `the string ${quote(value)}`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'a list';
  if (value instanceof Promise) return 'a promise';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** A check that lets through what passes `test`, and otherwise says that the value is not `wanted`. */
export const satisfying =
  <T>(wanted: string, test: (value: unknown) => boolean): Check<T> =>
  (value, typed) => {
    if (test(value)) return value as T;
    throw new TermpipeError(`${typed === undefined ? describe(value) : quote(typed)} is not ${wanted}`);
  };

export const aString = satisfying<string>('a string', (value) => typeof value === 'string');

export const aBoolean = satisfying<boolean>('true or false', (value) => typeof value === 'boolean');

export const aPositiveNumber = satisfying<number>(
  'a number above 0; write it like 2 or 0.5',
  (value) => Number.isFinite(value) && Number(value) > 0,
);

export const aWholeNumber = (least: number, most = Number.MAX_SAFE_INTEGER): Check<number> =>
  satisfying(
    `a whole number ${most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`}`,
    (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
  );

export const aChoice = <const T>(choices: readonly T[]): Check<T> =>
  satisfying(`known; choose from ${choices.join(', ')}`, (value) => choices.includes(value as T));

export function aFileName(value: unknown): string {
  if (value === '') throw new TermpipeError('the file name is empty');
  return aString(value);
}

/** Checks a value, and names it in the error. */
export function checked<T>(name: string, value: unknown, check: Check<T>): T {
  try {
    return check(value);
  } catch (error) {
    throw new TermpipeError(`${name}: ${explain(error)}`);
  }
}

export const optional =
  <T>(check: Check<T>): Check<T | undefined> =>
  (value) =>
    value === undefined ? undefined : check(value);

const aList = satisfying<readonly unknown[]>('a list', Array.isArray);

export const listOf =
  <T>(check: Check<T>): Check<T[]> =>
  (value) =>
    Array.from(aList(value), (item) => check(item));

export const anObject = satisfying<Record<string, unknown>>(
  'an object with named fields',
  (value) => isRecord(value) && !(value instanceof RegExp) && !(value instanceof Promise),
);

/** An object whose keys are all known. Each may be left out. */
export const fields =
  <T extends object>(checks: { readonly [Key in keyof T]-?: Check<T[Key]> }): Check<Partial<T>> =>
  (value) => {
    const given = anObject(value);
    const known = Object.keys(checks);
    const unknown = Object.keys(given).find((key) => !known.includes(key));
    if (unknown !== undefined) {
      const meant = suggest(unknown, known);
      const advice = meant === undefined ? `choose from ${known.join(', ')}` : `did you mean ${meant}?`;
      throw new TermpipeError(`unknown key ${quote(unknown)}; ${advice}`);
    }
    const present = Object.entries<Check<unknown>>(checks).filter(([key]) => given[key] !== undefined);
    return Object.fromEntries(present.map(([key, check]) => [key, checked(key, given[key], check)])) as Partial<T>;
  };
