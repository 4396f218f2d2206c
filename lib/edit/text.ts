import { type Replacement, replaceAll } from '../match/replacement.js';
import { Event } from '../stream/event.js';
import { type Ranges, RangeTracker } from '../stream/range.js';
import { type Filter, runStep, stepFilter } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';
import { dropFrames } from './frames.js';

/** Keeps the first of each run of output frames that match, and gives it the whole run's time. */
export function textMerge(pattern: RegExp, ranges: Ranges = {}): Filter {
  return ({ header, batches }) => {
    const tracker = new RangeTracker(ranges);
    let inRun = false;
    let droppedAt: Micros | undefined;
    return {
      header,
      batches: runStep<Event>(batches, {
        event(event, out) {
          const matches = tracker.place(event) === 'inside' && event.code === 'o' && event.text.search(pattern) >= 0;
          droppedAt = matches && inRun ? event.time : undefined;
          if (droppedAt === undefined) out.push(event);
          inRun = matches;
        },
        end(out) {
          tracker.finish();
          if (droppedAt !== undefined) out.push(Event.blank(droppedAt));
        },
      }),
    };
  };
}

/** Removes each output frame that matches, with its pause. */
export const textDelete = (pattern: RegExp, ranges: Ranges = {}): Filter =>
  dropFrames(() => {
    const tracker = new RangeTracker(ranges);
    return {
      drops: (event) => tracker.place(event) === 'inside' && event.code === 'o' && event.text.search(pattern) >= 0,
      finish: () => tracker.finish(),
    };
  });

/** Replaces the matches inside each output frame. */
export const textReplace = (pattern: RegExp, replacement: Replacement, ranges: Ranges = {}): Filter =>
  stepFilter(() => {
    const tracker = new RangeTracker(ranges);
    const global = new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, '')}g`);
    return {
      event(event, out) {
        const applies = tracker.place(event) === 'inside' && event.code === 'o';
        out.push(applies ? event.withText(replaceAll(event.text, global, replacement)) : event);
      },
      end: () => tracker.finish(),
    };
  });
