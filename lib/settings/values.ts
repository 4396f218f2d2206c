// Readers of single values. None repeats a value of the wrong type, which may be a secret.
import { TermpipeError } from '../stream/errors.js';
import { type Micros, parseTime } from '../stream/time.js';

export function text(value: unknown): string {
  if (typeof value === 'string') return value;
  throw new TermpipeError(
    `it must be text; ${Array.isArray(value) ? 'give one value, not a list' : 'put it in quotes'}`,
  );
}

/** Text, or a whole number that stands for its digits, as a port or an id does. */
export const word = (value: unknown): string => (Number.isSafeInteger(value) ? String(value) : text(value));

export const isScalar = (value: unknown): value is string | number | boolean =>
  ['string', 'number', 'boolean'].includes(typeof value);

/** Text, or a number or truth value as text, since YAML needs no quotes. */
export function scalarText(value: unknown): string {
  if (isScalar(value)) return String(value);
  throw new TermpipeError('it must be text; put it in quotes');
}

/** Also yes, no, on and off, as in YAML 1.1. */
export function yesOrNo(value: unknown): boolean {
  if (/^(true|yes|on)$/i.test(scalarText(value))) return true;
  if (/^(false|no|off)$/i.test(scalarText(value))) return false;
  throw new TermpipeError('it must be true or false');
}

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

export const wholeNumber =
  (least: number, most: number) =>
  (value: unknown): number => {
    if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
    throw new TermpipeError(`it must be a whole number from ${least} to ${most}`);
  };

/** Seconds, or text such as `2m`. */
export function time(value: unknown): Micros {
  if (typeof value === 'number' || typeof value === 'string') return parseTime(String(value));
  throw new TermpipeError('it must be a time; write it like 90 or "2m"');
}

/** Text that is read as an option's would be. */
export const parsed =
  <T>(parse: (text: string) => T, reader: (value: unknown) => string = text) =>
  (value: unknown): T =>
    parse(reader(value));
