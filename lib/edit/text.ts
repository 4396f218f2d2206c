import { type Replacement, replaceAll } from '../match/replacement.js';
import type { Warn } from '../stream/errors.js';
import { Event } from '../stream/event.js';
import { type Ranges, RangeTracker } from '../stream/range.js';
import { type Filter, runStep, stepFilter } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';
import { dropFrames } from './frames.js';
import { withoutMatchingReport } from './shell-reports.js';
import { ChangeWatch } from './unchanged.js';

/** Keeps the first of each run of output frames that match, and gives it the whole run's time. */
export function textMerge(pattern: RegExp, ranges: Ranges = {}, warn?: Warn): Filter {
  return ({ header, batches }) => {
    const tracker = new RangeTracker(ranges);
    const watch = new ChangeWatch(pattern, warn);
    let inRun = false;
    let droppedAt: Micros | undefined;
    return {
      header,
      batches: runStep<Event>(batches, {
        event(event, out) {
          const matches = tracker.place(event) === 'inside' && event.code === 'o' && watch.matches(event.text);
          droppedAt = matches && inRun ? event.time : undefined;
          if (droppedAt === undefined) out.push(event);
          else watch.changed = true;
          inRun = matches;
        },
        end(out) {
          tracker.finish();
          watch.finish('no two frames in a row match');
          if (droppedAt !== undefined) out.push(Event.blank(droppedAt));
        },
      }),
    };
  };
}

/** Removes each output frame that matches, with its pause. */
export const textDelete = (pattern: RegExp, ranges: Ranges = {}, warn?: Warn): Filter =>
  dropFrames(() => {
    const tracker = new RangeTracker(ranges);
    const watch = new ChangeWatch(pattern, warn);
    return {
      drops(event) {
        const drops = tracker.place(event) === 'inside' && event.code === 'o' && watch.matches(event.text);
        watch.changed ||= drops;
        return drops;
      },
      finish() {
        tracker.finish();
        watch.finish();
      },
    };
  });

/** Replaces the matches inside each output frame. */
export const textReplace = (pattern: RegExp, replacement: Replacement, ranges: Ranges = {}, warn?: Warn): Filter =>
  stepFilter(() => {
    const tracker = new RangeTracker(ranges);
    const global = new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, '')}g`);
    const watch = new ChangeWatch(pattern, warn);
    return {
      event(event, out) {
        const inside = tracker.place(event) === 'inside';
        const applies = inside && event.code === 'o' && watch.matches(event.text);
        const edited = applies ? event.withText(replaceAll(event.text, global, replacement)) : event;
        watch.changed ||= edited !== event;
        out.push(inside ? withoutMatchingReport(edited, pattern) : edited);
      },
      end() {
        tracker.finish();
        watch.finish('each match is the same as its replacement');
      },
    };
  });
