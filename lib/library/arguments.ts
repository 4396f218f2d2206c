// The kinds of argument that the library takes.
import { type MaybeDeferred, readPosition, whenKnown } from '../positions/deferred.js';
import { aString, type Check, checked, fields, listOf, satisfying } from '../stream/checks.js';
import { TermpipeError, type Warn } from '../stream/errors.js';
import { isRecord } from '../stream/header.js';
import type { Position as KnownPosition } from '../stream/position.js';
import { checkOrder, type Range as RangeOf } from '../stream/range.js';
import type { Batch, Filter, Recording } from '../stream/recording.js';
import { checkedSize, type Size } from '../stream/size.js';
import { type Micros, parseTime } from '../stream/time.js';

/** Microseconds, or text as the commands take it, such as `200ms`. */
export type Duration = Micros | string;

/** Microseconds, a marker, or text as the commands take it: `1:23`, `50%`, `end-5`, `marker:LABEL`, `command:N` or `text:REGEX`. */
export type Position = KnownPosition | string;

export type Range = RangeOf<Position>;

export type Ranges = Range | readonly Range[];

export const aFunction = <T>(): Check<T> => satisfying('a function', (value) => typeof value === 'function');

export const aWarn = aFunction<Warn>();

export const aPattern = satisfying<RegExp>('a regular expression', (value) => value instanceof RegExp);

export const someData = satisfying<string | Uint8Array>(
  'a string or bytes',
  (value) => typeof value === 'string' || value instanceof Uint8Array,
);

export const isIterable = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && (Symbol.asyncIterator in value || Symbol.iterator in value);

export const someMicros = satisfying<Micros>(
  'a time; give microseconds, from 0 up',
  (value) => typeof value === 'number' && value >= 0 && value <= Number.MAX_SAFE_INTEGER,
);

export const aDuration: Check<Micros> = (value) =>
  typeof value === 'string' ? parseTime(value) : Math.round(someMicros(value));

/** A duration where Infinity means that there is no limit. */
export const aLimit: Check<Micros> = (value) => (value === Infinity ? value : aDuration(value));

const markerFields = fields<{ marker: string }>({ marker: aString });

export const aPosition: Check<MaybeDeferred<KnownPosition>> = (value) => {
  if (typeof value === 'string') return readPosition(value);
  if (!isRecord(value)) return aDuration(value);
  const { marker } = markerFields(value);
  if (marker === undefined) throw new TermpipeError('the marker is missing');
  return { marker };
};

/** A position where Infinity means past the end. */
export const aPositionOrEnd: typeof aPosition = (value) => (value === Infinity ? value : aPosition(value));

const rangeFields = fields<RangeOf<MaybeDeferred<KnownPosition>>>({ start: aPosition, end: aPositionOrEnd });

export const someRanges: Check<MaybeDeferred<RangeOf[]>> = (value) => {
  const ranges = listOf(rangeFields)(Array.isArray(value) ? value : [value]);
  for (const range of ranges) checkOrder(range);
  return whenKnown<KnownPosition | undefined, RangeOf[]>(
    ranges.flatMap(({ start, end }) => [start, end]),
    (known) => ranges.map(({ start, end }) => ({ start: known(start), end: known(end) })),
  );
};

const aSizeObject = satisfying<Size>(
  'a size; give { cols, rows }',
  (value) => isRecord(value) && typeof value.cols === 'number' && typeof value.rows === 'number',
);

export const aSize: Check<Size> = (value) => {
  const { cols, rows } = aSizeObject(value);
  return checkedSize(cols, rows);
};

const aRecordingObject = satisfying<Recording>(
  'a recording; give { header, batches }',
  (value) => isRecord(value) && isRecord(value.header) && isIterable(value.batches),
);

export const aRecording: Check<Recording> = (value) => {
  const recording = aRecordingObject(value);
  checkedSize(recording.header.width, recording.header.height);
  return recording;
};

/** A generator that has been read yields nothing, which would pass for an empty recording. */
export function readableOnce<R extends Recording>(recording: R): R {
  const { batches } = recording;
  if (!('next' in batches)) return recording;
  let taken = false;
  const take = (): AsyncIterator<Batch> => {
    if (taken) throw new TermpipeError('a recording can be read only once; open it again');
    taken = true;
    return batches[Symbol.asyncIterator]();
  };
  return { ...recording, batches: { [Symbol.asyncIterator]: take } };
}

/** The filter, with what goes in checked and what comes out readable once. */
export const checking =
  (filter: Filter): Filter =>
  (recording) => {
    const result = filter(checked('recording', recording, aRecording));
    return result instanceof Promise ? result.then(readableOnce) : readableOnce(result);
  };
