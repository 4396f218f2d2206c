// Cuts an output event within its text.
import { Event } from './event.js';

/** An output event in two, with its exact bytes. `at` counts in its `text`. */
export function splitOutput(event: Event, at: number): [Event, Event] {
  const { time, text, bytes } = event;
  if (!bytes) return [Event.of(time, 'o', text.slice(0, at)), Event.of(time, 'o', text.slice(at))];
  // The most bytes that read as no more than that many characters.
  let low = 0;
  let high = bytes.length;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (bytes.toString('utf8', 0, middle).length <= at) low = middle;
    else high = middle - 1;
  }
  return [Event.fromBytes(time, 'o', bytes.subarray(0, low)), Event.fromBytes(time, 'o', bytes.subarray(low))];
}
