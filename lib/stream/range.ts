import { TermpipeError } from './errors.js';
import type { Event } from './event.js';
import { Bound, type Position } from './position.js';
import { formatSeconds, type Micros } from './time.js';

/** The frames with start ≤ time < end. A missing bound is the beginning or the end. */
export interface Range<P = Position> {
  readonly start?: P;
  readonly end?: P;
}

/** Several ranges hold the frames that any of them holds, so their order and their overlaps do not matter. */
export type Ranges<P = Position> = Range<P> | readonly Range<P>[];

/** An event between two ranges is `before`; `after` means after them all. */
export type Place = 'before' | 'inside' | 'after';

/** Refuses a range that is known to start after its end. */
export function checkOrder({ start, end }: Range<unknown>): void {
  if (typeof start !== 'number' || typeof end !== 'number' || start === Infinity || start <= end) return;
  throw new TermpipeError(`the start (${formatSeconds(start)}) is after the end (${formatSeconds(end)}); swap them`);
}

/** Tells where each event stands in relation to some ranges. */
export class RangeTracker {
  private readonly spans: { readonly start: Bound; readonly end: Bound }[];
  private current: Place = 'before';
  /** Until this time, only a marker can change the place. */
  private nextBound: Micros = 0;
  /** When the place was last worked out, and how much time the ranges had covered by then. */
  private placedAt: Micros = 0;
  private covered: Micros = 0;

  constructor(ranges: Ranges) {
    this.spans = [ranges]
      .flat()
      .map(({ start = 0, end = Infinity }) => ({ start: new Bound(start), end: new Bound(end) }));
    this.checkOrder();
  }

  /** Whether a range holds time 0, and with it the pause before the first event. */
  get holdsBeginning(): boolean {
    return this.spans.some(({ start, end }) => start.time === 0 && end.time > 0);
  }

  /** Call it for each event in order. */
  place(event: Event): Place {
    if (event.time >= this.nextBound || event.code === 'm') this.advance(event);
    return this.current;
  }

  /** How much of the time before the event that was placed last lies in a range. */
  coveredBefore({ time }: Event): Micros {
    return this.current === 'inside' ? this.covered + time - this.placedAt : this.covered;
  }

  finish(): void {
    for (const { start, end } of this.spans) {
      start.finish();
      end.finish();
    }
    this.checkOrder();
  }

  private advance(event: Event): void {
    const places = this.spans.map(({ start, end }): Place => {
      const started = start.reachedBy(event);
      const ended = end.reachedBy(event);
      if (!started) return 'before';
      return ended ? 'after' : 'inside';
    });
    this.checkOrder();
    this.current = places.includes('inside') ? 'inside' : places.includes('before') ? 'before' : 'after';
    this.placedAt = event.time;
    this.nextBound = Infinity;
    this.covered = 0;
    let reached: Micros = 0;
    for (const { start, end } of this.spans.sort((a, b) => a.start.time - b.start.time || 0)) {
      const next = start.time > event.time ? start.time : end.time;
      if (next > event.time) this.nextBound = Math.min(this.nextBound, next);
      const from = Math.max(reached, start.time);
      const to = Math.min(end.time, event.time);
      if (to <= from) continue;
      this.covered += to - from;
      reached = to;
    }
  }

  private checkOrder(): void {
    for (const { start, end } of this.spans) checkOrder({ start: start.time, end: end.time });
  }
}
