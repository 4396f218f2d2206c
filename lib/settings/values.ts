// Readers of single values. None repeats a value of the wrong type, which may be a secret.
import { TermpipeError } from '../stream/errors.js';
import { type Micros, parseTime } from '../stream/time.js';
import type { Reader } from './shape.js';

export function text(value: unknown): string {
  if (typeof value === 'string') return value;
  throw new TermpipeError(
    `it must be text; ${Array.isArray(value) ? 'give one value, not a list' : 'put it in quotes'}`,
  );
}

/** Text, or a whole number that stands for its digits, as a port or an id does. */
export const word = (value: unknown): string => (Number.isSafeInteger(value) ? String(value) : text(value));

export function flag(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw new TermpipeError('it must be true or false; write one of these, with no quotes');
}

export function number(value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new TermpipeError('it must be a number; write it with no quotes');
}

export function count(value: unknown): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value > 0) return value;
  throw new TermpipeError('it must be a whole number above 0; write it like 100, with no quotes');
}

/** Seconds, or text such as `2m`. */
export function time(value: unknown): Micros {
  if (typeof value === 'number' || typeof value === 'string') return parseTime(String(value));
  throw new TermpipeError('it must be a time; write it like 90 or "2m"');
}

/** Text that is read as an option's would be. */
export const parsed =
  <T>(parse: (text: string) => T, reader: Reader<string> = text): Reader<T> =>
  (value, place) =>
    parse(reader(value, place));
