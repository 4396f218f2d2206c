import { explain, quote, TermpipeError } from '../stream/errors.js';
import { isRecord } from '../stream/header.js';
import { suggest } from '../stream/suggest.js';
import { type Micros, parseTime } from '../stream/time.js';
import type { Path } from './document.js';

/** Reads the keys of one table of a script, and blames the right line for a mistake. */
export class Fields {
  private readonly table: Record<string, unknown>;

  constructor(
    value: unknown,
    readonly path: Path,
    private readonly place: (path: Path) => string,
  ) {
    if (!isRecord(value)) throw this.error(undefined, 'this must be a table of keys and values');
    this.table = value;
  }

  /** The file and line of the table itself. */
  get where(): string {
    return this.place(this.path);
  }

  error(key: string | undefined, problem: string): TermpipeError {
    return new TermpipeError(`${this.place(key === undefined ? this.path : [...this.path, key])}: ${problem}`);
  }

  allow(...known: string[]): void {
    const stray = Object.keys(this.table).find((key) => !known.includes(key));
    if (stray?.includes(' ')) throw this.error(stray, 'a line that holds a colon reads as a key; put it in quotes');
    if (stray !== undefined) throw this.error(stray, `unknown key ${quote(stray)}; ${advice(stray, known)}`);
  }

  optional<T>(key: string, read: (value: unknown) => T): T | undefined {
    const value = this.table[key];
    try {
      return value === undefined || value === null ? undefined : read(value);
    } catch (error) {
      throw this.error(key, `${key}: ${explain(error)}`);
    }
  }

  required<T>(key: string, read: (value: unknown) => T): T {
    const value = this.optional(key, read);
    if (value === undefined) throw this.error(undefined, `the key '${key}' is missing`);
    return value;
  }

  /** Reads each item of a list. `table` opens it as a table. */
  list<T>(key: string, read: (item: unknown, table: () => Fields, where: string) => T): T[] | undefined {
    const items = this.optional(key, (value): unknown[] => (Array.isArray(value) ? value : fail('it must be a list')));
    return items?.map((item, at) =>
      read(item, () => new Fields(item, [...this.path, key, at], this.place), this.place([...this.path, key, at])),
    );
  }
}

export function advice(word: string, known: readonly string[]): string {
  const meant = suggest(word, known);
  return meant ? `did you mean ${meant}?` : `choose from ${known.join(', ')}`;
}

export function fail(problem: string): never {
  throw new TermpipeError(problem);
}

export const isScalar = (value: unknown): value is string | number | boolean =>
  ['string', 'number', 'boolean'].includes(typeof value);

export const asText = (value: unknown): string =>
  isScalar(value) ? String(value) : fail('it must be text; put it in quotes');

export const asTime = (value: unknown): Micros =>
  isScalar(value) ? parseTime(String(value)) : fail('it must be a number of seconds');

export const asFlag = (value: unknown): boolean =>
  /^(true|yes|on)$/i.test(asText(value)) ||
  (/^(false|no|off)$/i.test(asText(value)) ? false : fail('it must be true or false'));

export const asCount =
  (most: number, least = 1) =>
  (value: unknown): number =>
    typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most
      ? value
      : fail(`it must be a whole number from ${least} to ${most}`);

/** The bounds of a random delay. One number is both. */
export type Delay = readonly [low: Micros, high: Micros];

export function asDelay(value: unknown): Delay {
  const [low = NaN, high = low, ...more] = [value].flat().map(asTime);
  return low <= high && more.length === 0 ? [low, high] : fail('it must be seconds, or [low, high]');
}
