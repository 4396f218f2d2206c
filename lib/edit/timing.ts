import { SHELL_CODE } from '../shell/turn.js';
import { TermpipeError } from '../stream/errors.js';
import type { Event } from '../stream/event.js';
import { withoutDuration } from '../stream/header.js';
import { atMost, Pace, type PauseChange } from '../stream/pace.js';
import { type Ranges, RangeTracker } from '../stream/range.js';
import { type Filter, type Step, stepFilter } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';

/** More of a shell's events in a row than this count as frames, so that memory stays bounded. */
const MAX_WAITING = 1000;

/** A class, because V8 allocates for each time that is stored in a closure's variable, and not in a field. */
class PauseMapper implements Step {
  private readonly tracker: RangeTracker;
  private readonly pace: Pace;
  private inRange: boolean;
  /** A shell's events are no frames. Each waits for the end of its pause, and keeps its share of it. */
  private readonly waiting: Event[] = [];
  private lastOld: Micros = 0;
  private lastNew: Micros = 0;

  constructor(ranges: Ranges, leading: boolean, change: PauseChange) {
    this.tracker = new RangeTracker(ranges);
    this.inRange = leading && this.tracker.holdsBeginning;
    this.pace = new Pace(change);
  }

  event(event: Event, out: Event[]): void {
    if (event.code === SHELL_CODE && this.waiting.length < MAX_WAITING) {
      this.waiting.push(event);
      return;
    }
    this.endPause(event.time, out);
    this.inRange = this.tracker.place(event) === 'inside';
    out.push(event.at(this.lastNew));
  }

  end(out: Event[]): void {
    const last = this.waiting.at(-1);
    if (last) this.endPause(last.time, out);
    this.tracker.finish();
  }

  private endPause(old: Micros, out: Event[]): void {
    const time = this.pace.next(old, this.inRange);
    if (this.waiting.length > 0) this.release(old, time, out);
    this.lastOld = old;
    this.lastNew = time;
  }

  private release(old: Micros, time: Micros, out: Event[]): void {
    const { lastOld, lastNew } = this;
    const scale = old > lastOld ? (time - lastNew) / (old - lastOld) : 0;
    for (const event of this.waiting.splice(0))
      out.push(event.at(lastNew + Math.round((event.time - lastOld) * scale)));
  }
}

/** Changes the pause of each frame in the range and, with `leading`, the pause before the first event. */
const mapPauses = (ranges: Ranges, leading: boolean, change: PauseChange): Filter =>
  stepFilter(() => new PauseMapper(ranges, leading, change), withoutDuration);

/** Divides every pause in the range by `factor`. */
export const speed = (factor: number, ranges: Ranges = {}): Filter =>
  mapPauses(ranges, true, (pause) => pause / factor);

/** Shortens every pause in the range to at most `limit`. */
export const maximum = (limit: Micros, ranges: Ranges = {}): Filter => mapPauses(ranges, true, atMost(limit));

/** Lengthens the pause of every frame in the range to at least `limit`. */
export const minimum = (limit: Micros, ranges: Ranges = {}): Filter => quantize(0, limit, limit, ranges);

/** Sets to `duration` the pause of every frame in the range that lasts from `least` to `most`, both included. */
export function quantize(least: Micros, most: Micros, duration: Micros, ranges: Ranges = {}): Filter {
  if (least > most) throw new TermpipeError('MIN is more than MAX; swap them');
  return mapPauses(ranges, false, (pause) => (pause >= least && pause <= most ? duration : pause));
}
