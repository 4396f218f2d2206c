import { Event } from '../stream/event.js';
import { withoutDuration } from '../stream/header.js';
import { type Ranges, RangeTracker } from '../stream/range.js';
import { type Filter, runStep, type Step } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';
import { openSeam, type Seam, type SeamOptions } from './seam.js';

export interface CutOptions extends SeamOptions {
  /** Remove exactly the ranges' length, instead of whole frames. */
  readonly adjust?: boolean;
}

class Cut implements Step {
  private readonly tracker: RangeTracker;
  /** Where in the result the frames that are being removed would have been. */
  private seam: Micros | undefined;
  /** How much earlier the kept events come. */
  private shift: Micros = 0;
  private keptAny = false;
  private resize: Event | undefined;
  private exit: Event | undefined;

  constructor(
    ranges: Ranges,
    private readonly options: CutOptions,
    private readonly repair: Seam,
  ) {
    this.tracker = new RangeTracker(ranges);
    if (this.tracker.holdsBeginning) this.seam = 0;
  }

  event(event: Event, out: Event[]): void {
    const place = this.tracker.place(event);
    // The repaint shows the screen before this event.
    const repaint = place !== 'inside' && this.seam !== undefined ? this.repair.frame() : undefined;
    if (place !== 'after') this.repair.see(event, place === 'inside');
    const { adjust } = this.options;
    if (adjust) this.shift = this.tracker.coveredBefore(event);
    if (place === 'inside') {
      if (adjust || this.seam === undefined) this.seam = event.time - this.shift;
      if (event.code === 'r') this.resize = event;
      if (event.code === 'x') this.exit = event;
      return;
    }
    if (this.seam !== undefined) {
      if (!adjust) this.shift = event.time - this.seam;
      this.mend(this.seam, out, repaint);
    }
    if (event.code === 'o') this.repair.goesOn();
    this.keptAny = true;
    out.push(event.at(event.time - this.shift));
  }

  end(out: Event[]): void {
    this.tracker.finish();
    const { seam } = this;
    if (seam === undefined) return;
    this.mend(seam, out);
    if (out.length === 0 && (this.options.adjust || !this.keptAny)) out.push(Event.blank(seam));
  }

  /** Puts at the seam what the removed frames leave in force. */
  private mend(seam: Micros, out: Event[], repaint?: Event): void {
    for (const event of [this.resize, repaint, this.exit]) if (event) out.push(event.at(seam));
    this.seam = undefined;
    this.resize = undefined;
    this.exit = undefined;
  }
}

/** Removes the frames in the ranges with their pauses. The last resize before each seam and the exit status stay. */
export const cut =
  (ranges: Ranges, options: CutOptions = {}): Filter =>
  async ({ header, batches }) => ({
    header: withoutDuration(header),
    batches: runStep(batches, new Cut(ranges, options, await openSeam(header, options))),
  });
