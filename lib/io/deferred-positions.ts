// Positions such as `50%` and `end-5`, which wait for the recording's length.
import { parsePosition, type Position } from '../stream/position.js';
import type { Recording } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';
import { Spool } from './spool.js';

/** A value that is known only once the recording's length is. */
export class Deferred<T> {
  constructor(readonly resolve: (length: Micros) => T) {}
}

export type MaybeDeferred<T> = T | Deferred<T>;

export function readPosition(text: string): MaybeDeferred<Position> {
  const parsed = parsePosition(text);
  return typeof parsed === 'function' ? new Deferred(parsed) : parsed;
}

/** Makes a value of some that may be deferred: at once if none is. `make` passes each of them through `known`. */
export function whenKnown<T, R>(
  values: readonly MaybeDeferred<T>[],
  make: (known: (value: MaybeDeferred<T>) => T) => R,
): MaybeDeferred<R> {
  const resolve = (length: Micros): R => make((value) => (value instanceof Deferred ? value.resolve(length) : value));
  return values.some((value) => value instanceof Deferred) ? new Deferred(resolve) : resolve(0);
}

export type Resolved<V> = { readonly [Name in keyof V]: Exclude<V[Name], Deferred<unknown>> };

/** Works out the deferred ones among the values. That takes a spool, so it is done only if there are any. */
export async function resolvePositions<V extends object, R extends Recording>(
  values: V,
  recording: R,
): Promise<[Resolved<V>, R]> {
  const entries: [string, unknown][] = Object.entries(values);
  if (!entries.some(([, value]) => value instanceof Deferred)) return [values as Resolved<V>, recording];
  const spool = await Spool.of(recording.batches);
  try {
    const resolved = entries.map(([name, value]): [string, unknown] => [
      name,
      value instanceof Deferred ? value.resolve(spool.length) : value,
    ]);
    return [Object.fromEntries(resolved) as Resolved<V>, { ...recording, batches: spool.drain() }];
  } catch (error) {
    spool.close();
    throw error;
  }
}
