// A chain's fast path: events that writing and reading would leave as they are go from step to step without either.
// A property test holds it equal to the pipeline.
import type { Event } from './event.js';
import { MIB } from './limits.js';
import type { Batch } from './recording.js';
import { SECOND } from './time.js';

/** Whole lines of the stream, or events for which `isUsual` holds. */
export type Piece = Buffer | Batch;

/** Up to here, a time in seconds keeps its microseconds. */
const LATEST = 1e9 * SECOND;

/** Far enough below the limit on an event that no escaping can reach it. */
const LONGEST_TEXT = MIB;

const isPlainText = (event: Event): boolean =>
  event.source === undefined &&
  event.bytes === undefined &&
  (event.code === 'o' || event.code === 'i' || event.code === 'm') &&
  event.text.length <= LONGEST_TEXT;

/** Whether the events are all output, input or markers in UTF-8, at whole microseconds and in order. */
export function isUsual(batch: Batch): boolean {
  let latest = 0;
  for (const event of batch) {
    const { time } = event;
    if (!(time >= latest) || Math.floor(time) !== time) return false;
    // Only the fast reader makes events that point into a block, and it takes no others.
    if (typeof event.source !== 'object' && !isPlainText(event)) return false;
    latest = time;
  }
  return latest < LATEST;
}
