import { TermpipeError } from '../stream/errors.js';
import { Event } from '../stream/event.js';
import { asMixed, type Header, sizeOf, withoutDuration } from '../stream/header.js';
import { Bound, type Position } from '../stream/position.js';
import { type Batch, type Filter, type Recording, sizeAfter, stepFilter } from '../stream/recording.js';
import { sameSize, type Size } from '../stream/size.js';
import type { Micros } from '../stream/time.js';
import { checkedEvent } from './frames.js';

/** Yields the events to add at `time`, where the terminal has `size`, and returns how long they last. */
type Addition = (time: Micros, size: Size) => AsyncGenerator<Batch, Micros> | Generator<Batch, Micros>;

async function* spliced({ header, batches }: Recording, bound: Bound, add: Addition): AsyncGenerator<Batch> {
  let size = sizeOf(header);
  let latest: Micros = 0;
  let shift: Micros | undefined;
  // What is appended goes before the exit status, so that waits until the next event shows it is not the last.
  let exit: Batch = [];
  for await (const batch of batches) {
    const at = shift === undefined ? batch.findIndex((event) => bound.reachedBy(event)) : 0;
    if (shift === undefined) {
      const before = [...exit, ...(at < 0 ? batch : batch.slice(0, at))];
      size = sizeAfter(before, size);
      latest = (batch[at] ?? before.at(-1))?.time ?? latest;
      exit = at < 0 && before.at(-1)?.code === 'x' ? before.splice(-1) : [];
      if (before.length > 0) yield before;
      if (at < 0) continue;
      shift = yield* add(latest, size);
    }
    const delay = shift;
    yield batch.slice(at).map((event) => event.at(event.time + delay));
  }
  if (shift !== undefined) return;
  bound.finish();
  let written = latest;
  let length = 0;
  const added = (async function* () {
    length = yield* add(latest, size);
  })();
  for await (const batch of added) {
    written = batch.at(-1)?.time ?? written;
    yield batch;
  }
  const last = exit[0] ?? (latest + length > written ? Event.blank(0) : undefined);
  if (last) yield [last.at(latest + length)];
}

/** Adds events before the first frame at or after the position, or else at the end, and delays all that follows. */
const splice =
  (position: Position, change: (header: Header) => Header, add: Addition): Filter =>
  (recording) => ({ header: change(recording.header), batches: spliced(recording, new Bound(position), add) });

/** Ends a recording with an exit status, `duration` after its last event. */
const appendExit = (position: Position, duration: Micros, exit: Event): Filter =>
  stepFilter(() => {
    const bound = new Bound(position);
    let last: Event | undefined;
    return {
      event(event, out) {
        if (bound.reachedBy(event) && event.time > bound.time)
          throw new TermpipeError("an exit status must come last; give 'end' as its time");
        last = event;
        out.push(event);
      },
      end(out) {
        bound.finish();
        if (last?.code === 'x') throw new TermpipeError('the recording has an exit status; change it with treplace');
        out.push(exit.at((last?.time ?? 0) + duration));
      },
    };
  }, withoutDuration);

/** Adds one frame. */
export function insert(position: Position, duration: Micros, text: string, code = 'o'): Filter {
  const event = checkedEvent(0, code, text);
  if (code === 'x') return appendExit(position, duration, event);
  return splice(position, withoutDuration, function* (time) {
    yield [event.at(time)];
    return duration;
  });
}

/** Adds another recording, at its own size and without its exit status. */
export const include = (position: Position, other: Recording): Filter =>
  splice(position, asMixed, async function* (time, outer) {
    let size = sizeOf(other.header);
    let length: Micros = 0;
    if (!sameSize(size, outer)) yield [Event.resize(time, size)];
    for await (const batch of other.batches) {
      size = sizeAfter(batch, size);
      length = batch.at(-1)?.time ?? length;
      yield batch.filter((event) => event.code !== 'x').map((event) => event.at(event.time + time));
    }
    if (!sameSize(size, outer)) yield [Event.resize(time + length, outer)];
    return length;
  });
