// Positions such as `50%` and `command:2`, which wait until enough of the recording has been read.
import { Spool } from '../io/spool.js';
import { type Landmark, parseLandmark, parsePosition, type Position } from '../stream/position.js';
import { type Batch, drain, type Recording, runStep } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';

type Need = Landmark | 'length';

/** What a reading of the recording has shown. */
interface Survey {
  readonly length: Micros;
  readonly timeOf: (landmark: Landmark) => Micros;
}

export const NOTHING_READ: Survey = { length: 0, timeOf: () => 0 };

/** A value that is known only once all that it needs is. */
export class Deferred<T> {
  constructor(
    readonly needs: readonly Need[],
    readonly resolve: (survey: Survey) => T,
  ) {}
}

export type MaybeDeferred<T> = T | Deferred<T>;

const needsOf = (values: readonly unknown[]): Need[] =>
  values.flatMap((value) => (value instanceof Deferred ? value.needs : []));

export function readPosition(text: string): MaybeDeferred<Position> {
  const landmark = parseLandmark(text);
  if (landmark) return new Deferred([landmark], ({ timeOf }) => timeOf(landmark));
  const parsed = parsePosition(text);
  return typeof parsed === 'function' ? new Deferred(['length'], ({ length }) => parsed(length)) : parsed;
}

/** Makes a value of some that may be deferred: at once if none is. `make` passes each of them through `known`. */
export function whenKnown<T, R>(
  values: readonly MaybeDeferred<T>[],
  make: (known: (value: MaybeDeferred<T>) => T) => R,
): MaybeDeferred<R> {
  const resolve = (survey: Survey): R => make((value) => (value instanceof Deferred ? value.resolve(survey) : value));
  const needs = needsOf(values);
  return needs.length > 0 ? new Deferred(needs, resolve) : resolve(NOTHING_READ);
}

export type Resolved<V> = { readonly [Name in keyof V]: Exclude<V[Name], Deferred<unknown>> };

/** Copies batches to the spool as they are read. The source stays open when its reader stops early. */
async function* spooling(source: AsyncIterator<Batch>, spool: Spool): AsyncGenerator<Batch> {
  for (let next = await source.next(); !next.done; next = await source.next()) {
    spool.append(next.value);
    yield next.value;
  }
}

/**
 * Works out the deferred ones among the values. That takes a spool, so it is done only if there are any, and reads no
 * further than they need. A `prompt` among the values says how commands are found.
 */
export async function resolvePositions<V extends object, R extends Recording>(
  values: V,
  recording: R,
): Promise<[Resolved<V>, R]> {
  const entries: [string, unknown][] = Object.entries(values);
  const needs = needsOf(entries.map(([, value]) => value));
  if (needs.length === 0) return [values as Resolved<V>, recording];
  const landmarks = needs.filter((need) => need !== 'length');
  const prompt = 'prompt' in values && values.prompt instanceof RegExp ? values.prompt : undefined;
  const spool = new Spool();
  const source = (async function* () {
    yield* recording.batches;
  })();
  const readOn = (): Recording => ({ header: recording.header, batches: spooling(source, spool) });
  async function* again(): AsyncGenerator<Batch> {
    try {
      yield* spool.drain();
      yield* source;
    } finally {
      await source.return();
    }
  }
  try {
    const located =
      landmarks.length > 0 ? await (await import('./landmarks.js')).locate(readOn(), landmarks, prompt) : undefined;
    const { timeOf } = located ?? NOTHING_READ;
    if (needs.includes('length')) await drain(readOn());
    const resolved = entries.map(([name, value]): [string, unknown] => [
      name,
      value instanceof Deferred ? value.resolve({ length: spool.length, timeOf }) : value,
    ]);
    const batches = located ? runStep(again(), located.parting) : again();
    return [Object.fromEntries(resolved) as Resolved<V>, { ...recording, batches }];
  } catch (error) {
    spool.close();
    await source.return();
    throw error;
  }
}
