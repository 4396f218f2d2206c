// Checks a document against a declared shape. Whatever the shape does not name is an error.
import { explain, quote, TermpipeError, type Warn } from '../stream/errors.js';
import { isRecord } from '../stream/header.js';
import { suggest } from '../stream/suggest.js';
import type { Document, Path } from './document.js';

/** An error that already says where it is. */
class PlacedError extends TermpipeError {}

/** Where a value stands in its document. */
export class Place {
  constructor(
    private readonly document: Document,
    private readonly tell: Warn,
    readonly path: Path = [],
  ) {}

  /** Reads what this place holds under `key`, and blames that key if the reader throws. */
  read<T>(key: string | number, value: unknown, reader: Reader<T>): T {
    const place = this.at(key);
    try {
      return reader(value, place);
    } catch (error) {
      throw error instanceof PlacedError ? error : place.error(explain(error));
    }
  }

  at(key: string | number): Place {
    return new Place(this.document, this.tell, [...this.path, key]);
  }

  error(problem: string): TermpipeError {
    return new PlacedError(this.message(problem));
  }

  warn(problem: string): void {
    this.tell(this.message(problem));
  }

  private message(problem: string): string {
    const steps = this.path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`));
    const name = steps.join('').replace(/^\./, '');
    return [this.document.where(this.path), name, problem].filter(Boolean).join(': ');
  }
}

/** Checks one value and returns what it means. It may throw a message that names no place. */
export type Reader<T> = (value: unknown, place: Place) => T;

type Fields = Readonly<Record<string, Reader<unknown>>>;

/** Any key may be absent. */
export type Table<F extends Fields> = { readonly [K in keyof F]?: ReturnType<F[K]> };

/** The keys of each reader that `table` has made. */
const tableKeys = new WeakMap<Reader<unknown>, readonly string[]>();

export const readDocument = <T>(document: Document, reader: Reader<T>, warn: Warn): T =>
  reader(document.value, new Place(document, warn));

/** What to do about a word that is not one of the known. */
export function advice(word: string, known: readonly string[]): string {
  const meant = suggest(word, known);
  return meant ? `did you mean ${meant}?` : `choose from ${known.join(', ')}`;
}

const isTable = (value: unknown): value is Record<string, unknown> => isRecord(value) && !(value instanceof Date);

function entriesOf(value: unknown, place: Place): [string, unknown][] {
  if (isTable(value)) return Object.entries(value);
  throw place.error('it must be a section of keys and values');
}

function unknownKey(key: string, value: unknown, fields: Fields): string {
  const homes = Object.entries(fields)
    .filter(([, reader]) => tableKeys.get(reader)?.includes(key))
    .map(([name]) => quote(name));
  const remedy = homes.length > 0 ? `move it into the section ${homes.join(' or ')}` : advice(key, Object.keys(fields));
  return `unknown ${isTable(value) ? 'section' : 'key'}; ${remedy}`;
}

/** A table with these keys and no others. */
export function table<F extends Fields>(fields: F): Reader<Table<F>> {
  const reader: Reader<Table<F>> = (value, place) => {
    const entries = entriesOf(value, place).map(([key, item]) => {
      const field = Object.hasOwn(fields, key) ? fields[key] : undefined;
      if (!field) throw place.at(key).error(unknownKey(key, item, fields));
      return [key, place.read(key, item, field)];
    });
    return Object.fromEntries(entries) as Table<F>;
  };
  tableKeys.set(reader, Object.keys(fields));
  return reader;
}

/** A table whose keys are names of the user's choice. */
export const named =
  <T>(reader: Reader<T>): Reader<Map<string, T>> =>
  (value, place) =>
    new Map(entriesOf(value, place).map(([name, item]) => [name, place.read(name, item, reader)]));

export const list =
  <T>(reader: Reader<T>): Reader<T[]> =>
  (value, place) => {
    if (!Array.isArray(value)) throw place.error('it must be a list; put it in [ and ]');
    return value.map((item, index) => place.read(index, item, reader));
  };

/** Another program's setting, which is checked and then has no effect but a warning. */
export const unused =
  (reader: Reader<unknown>, instead: string): Reader<undefined> =>
  (value, place) => {
    reader(value, place);
    place.warn(`this has no effect; ${instead}`);
    return undefined;
  };
