import { Event } from '../stream/event.js';
import { sizeOf, withoutDuration, withSize } from '../stream/header.js';
import { type Ranges, RangeTracker } from '../stream/range.js';
import { type Filter, prepend, runStep, type Step } from '../stream/recording.js';
import { parseSize, type Size } from '../stream/size.js';
import type { Micros } from '../stream/time.js';
import { openSeam, type Seam, type SeamOptions } from './seam.js';

class Copy implements Step {
  done = false;
  /** How much earlier the kept events come, once the first has. */
  private shift: Micros | undefined;
  /** Where in the result the frames between two ranges would have been. */
  private gap: Micros | undefined;
  private resize: Event | undefined;

  constructor(
    private readonly tracker: RangeTracker,
    private readonly seam: Seam,
    /** The size in force at the first kept frame, once that has come. */
    public size: Size,
    /** Whether a seam can follow a kept frame. */
    private readonly several: boolean,
  ) {}

  event(event: Event, out: Event[]): void {
    const place = this.tracker.place(event);
    if (place === 'before') this.skip(event);
    else if (place === 'inside') this.keep(event, out);
    else this.done = true;
  }

  end(out: Event[]): void {
    this.tracker.finish();
    if (this.shift === undefined) out.push(this.seam.frame() ?? Event.blank(0));
  }

  private skip(event: Event): void {
    this.seam.see(event, true);
    if (this.shift !== undefined) {
      this.gap ??= event.time - this.shift;
      if (event.code === 'r') this.resize = event;
    } else if (event.code === 'r') {
      this.size = parseSize(event.text);
    }
  }

  private keep(event: Event, out: Event[]): void {
    if (this.shift === undefined || this.gap !== undefined) {
      const time = this.gap ?? 0;
      for (const mend of [this.resize, this.seam.frame()]) if (mend) out.push(mend.at(time));
      this.shift = event.time - time;
      this.gap = undefined;
      this.resize = undefined;
    }
    if (this.several) this.seam.see(event, false);
    if (event.code === 'o') this.seam.goesOn();
    out.push(event.at(event.time - this.shift));
  }
}

/** Keeps the frames in the ranges and moves the first to time 0. It reads no further than the last range's end. */
export const copy =
  (ranges: Ranges = {}, options: SeamOptions = {}): Filter =>
  async ({ header, batches }) => {
    const all = [ranges].flat();
    const step = new Copy(new RangeTracker(all), await openSeam(header, options), sizeOf(header), all.length > 1);
    const kept = runStep(batches, step);
    // The header waits for the size at the start.
    const first = all.some(({ start }) => start) ? await kept.next() : undefined;
    return { header: withSize(withoutDuration(header), step.size), batches: prepend(first, kept) };
  };
