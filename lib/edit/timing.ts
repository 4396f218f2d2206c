import { SHELL_CODE } from '../shell/turn.js';
import { TermpipeError } from '../stream/errors.js';
import type { Event } from '../stream/event.js';
import { withoutDuration } from '../stream/header.js';
import { atMost, Pace, type PauseChange } from '../stream/pace.js';
import { type Ranges, RangeTracker } from '../stream/range.js';
import { type Filter, runStep } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';

/** More of a shell's events in a row than this count as frames, so that memory stays bounded. */
const MAX_WAITING = 1000;

/** Changes the pause of each frame in the range and, with `leading`, the pause before the first event. */
function mapPauses(ranges: Ranges, leading: boolean, change: PauseChange): Filter {
  return ({ header, batches }) => {
    const tracker = new RangeTracker(ranges);
    let inRange = leading && tracker.holdsBeginning;
    const pace = new Pace((pause) => (inRange ? change(pause) : pause));
    // A shell's events are no frames. Each waits for the end of its pause, and keeps its share of it.
    const waiting: Event[] = [];
    let lastOld: Micros = 0;
    let lastNew: Micros = 0;
    const endPause = (old: Micros, out: Event[]): Micros => {
      const time = pace.next(old);
      if (waiting.length > 0) {
        const scale = old > lastOld ? (time - lastNew) / (old - lastOld) : 0;
        for (const event of waiting.splice(0)) out.push(event.at(lastNew + Math.round((event.time - lastOld) * scale)));
      }
      lastOld = old;
      lastNew = time;
      return time;
    };
    return {
      header: withoutDuration(header),
      batches: runStep<Event>(batches, {
        event(event, out) {
          if (event.code === SHELL_CODE && waiting.length < MAX_WAITING) {
            waiting.push(event);
            return;
          }
          const time = endPause(event.time, out);
          inRange = tracker.place(event) === 'inside';
          out.push(event.at(time));
        },
        end(out) {
          const last = waiting.at(-1);
          if (last) endPause(last.time, out);
          tracker.finish();
        },
      }),
    };
  };
}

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
