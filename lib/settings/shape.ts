// Checks a document against a declared shape. Whatever the shape does not name is an error.
import { explain, quote, TermpipeError, type Warn } from '../stream/errors.js';
import { isRecord } from '../stream/header.js';
import { suggest } from '../stream/suggest.js';
import type { Document, Path } from './document.js';
import { scalarText } from './values.js';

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
    return place.blame(() => reader(value, place));
  }

  /** Runs `work`, and names this place in an error that names none. */
  blame<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof PlacedError ? error : this.error(explain(error));
    }
  }

  /** The file and line. */
  get where(): string {
    return this.document.where(this.path);
  }

  at(key: string | number): Place {
    return new Place(this.document, this.tell, [...this.path, key]);
  }

  error(problem: string): TermpipeError {
    return new PlacedError(this.message(problem));
  }

  /** The table at this place lacks `key`. */
  missing(key: string, remedy?: string): TermpipeError {
    return this.error([`the key ${quote(key)} is missing`, remedy].filter(Boolean).join('; '));
  }

  warn(problem: string): void {
    this.tell(this.message(problem));
  }

  private message(problem: string): string {
    const steps = this.path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`));
    const name = steps.join('').replace(/^\./, '');
    return [this.where, name, problem].filter(Boolean).join(': ');
  }
}

/** Checks one value and returns what it means. It may throw a message that names no place. */
export type Reader<T> = (value: unknown, place: Place) => T;

type Fields = Readonly<Record<string, Reader<unknown>>>;

interface Needed {
  readonly required: true;
}

/** Any key may be absent, unless it is `required`. */
export type Table<F extends Fields> = { readonly [K in keyof F]?: ReturnType<F[K]> } & {
  readonly [K in keyof F as F[K] extends Needed ? K : never]: ReturnType<F[K]>;
};

export const required = <T>(reader: Reader<T>): Reader<T> & Needed =>
  Object.assign((value: unknown, place: Place) => reader(value, place), { required: true } as const);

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

/** Pairs each value with its reader. A misspelt key is reported before any value is, since it may be the cause. */
function knownEntries(value: unknown, place: Place, fields: Fields): [string, unknown, Reader<unknown>][] {
  return entriesOf(value, place).map(([key, item]) => {
    const field = Object.hasOwn(fields, key) ? fields[key] : undefined;
    if (!field) throw place.at(key).error(unknownKey(key, item, fields));
    return [key, item, field];
  });
}

/** A table with these keys and no others. A key with no value, which is null in YAML, counts as absent. */
export function table<F extends Fields>(fields: F): Reader<Table<F>> {
  const needed = Object.entries(fields).flatMap(([key, field]) => ('required' in field ? [key] : []));
  const reader: Reader<Table<F>> = (value, place) => {
    const entries = knownEntries(value, place, fields)
      .filter(([, item]) => item !== null)
      .map(([key, item, field]) => [key, place.read(key, item, field)] as const);
    const values = Object.fromEntries(entries);
    const absent = needed.find((key) => !Object.hasOwn(values, key));
    if (absent !== undefined) throw place.missing(absent);
    return values as Table<F>;
  };
  tableKeys.set(reader, Object.keys(fields));
  return reader;
}

/** One kind of table: its keys, and what is made of their values. */
export interface Kind<T> {
  readonly fields: Fields;
  readonly make: (values: never, place: Place) => T;
}

export const kind = <F extends Fields, T>(fields: F, make: (values: Table<F>, place: Place) => T): Kind<T> => ({
  fields,
  make,
});

/** A table whose value under `key` says which kind it is. */
export function oneKindOf<T>(key: string, kinds: Readonly<Record<string, Kind<T>>>): Reader<T> {
  const withKey = (fields: Fields): Fields => ({ [key]: () => undefined, ...fields });
  const allFields = Object.fromEntries(Object.values(kinds).flatMap(({ fields }) => Object.entries(fields)));
  return (value, place) => {
    const given = new Map(entriesOf(value, place)).get(key) ?? undefined;
    if (given === undefined) {
      knownEntries(value, place, withKey(allFields));
      throw place.missing(key);
    }
    const name = place.read(key, given, scalarText);
    const found = Object.hasOwn(kinds, name) ? kinds[name] : undefined;
    if (!found) throw place.at(key).error(`${quote(name)} is not known; ${advice(name, Object.keys(kinds))}`);
    return found.make(table(withKey(found.fields))(value, place) as never, place);
  };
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
