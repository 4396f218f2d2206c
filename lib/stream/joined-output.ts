import { Event } from './event.js';
import { decodeOutput } from './fast-decoder.js';
import type { Batch } from './recording.js';
import type { Micros } from './time.js';

const cutShort = new WeakSet<Event>();

/** Whether an event is a part of one that goes on, so that no frame ends with it. */
export const isCutShort = (event: Event): boolean => cutShort.has(event);

function joinTexts(batch: Batch): { text: string; ends: number[] } {
  let text = '';
  const ends = batch.map((event) => {
    if (event.code === 'o') text += event.text;
    return text.length;
  });
  return { text, ends };
}

/** The output of some events as one text, which can be cut back into events anywhere. */
export class JoinedOutput {
  readonly text: string;
  /** Where the output of each event ends. */
  private readonly ends: readonly number[];
  private index = 0;

  constructor(private readonly batch: Batch) {
    const { text, ends } = decodeOutput(batch) ?? joinTexts(batch);
    this.text = text;
    this.ends = ends;
  }

  /** The time of the event that holds an offset. */
  timeAt(offset: number): Micros {
    return this.batch[this.indexAt(offset)]?.time ?? 0;
  }

  /** Where the event ends that holds an offset. */
  endAt(offset: number): number {
    return this.ends[this.indexAt(offset)] ?? this.text.length;
  }

  /** The events from `start` up to `end`, cut at those offsets. One with no output goes with what follows it. */
  events(start: number, end = Infinity): Event[] {
    const { batch, ends, text } = this;
    const events: Event[] = [];
    if (start >= end) return events;
    for (let index = start === 0 ? 0 : this.indexAt(start - 1); index < batch.length; index++) {
      const event = batch[index];
      const from = ends[index - 1] ?? 0;
      const to = ends[index] ?? from;
      if (!event || from >= end) break;
      if (from < start && to <= start) continue;
      const part =
        from === to ? event : Event.of(event.time, 'o', text.slice(Math.max(from, start), Math.min(to, end)));
      if (to > end) cutShort.add(part);
      events.push(part);
    }
    return events;
  }

  /** Offsets are mostly asked for in order, so it walks from the last one. */
  private indexAt(offset: number): number {
    const { ends } = this;
    let { index } = this;
    while (index < ends.length && (ends[index] ?? 0) <= offset) index++;
    while (index > 0 && (ends[index - 1] ?? 0) > offset) index--;
    this.index = index;
    return index;
  }
}
