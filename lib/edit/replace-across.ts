import { Backlog } from '../match/backlog.js';
import { Matcher } from '../match/matcher.js';
import { joinWrappedRows } from '../match/readable.js';
import type { Replacement } from '../match/replacement.js';
import { Rewriter } from '../match/rewriter.js';
import type { Warn } from '../stream/errors.js';
import type { Event } from '../stream/event.js';
import { type Ranges, RangeTracker } from '../stream/range.js';
import { type Filter, type Step, stepFilter } from '../stream/recording.js';
import { withoutMatchingReport } from './shell-reports.js';

/** Rewrites matches that may span events. An event waits, with those behind it, while a match in it is undecided. */
class Across implements Step {
  private readonly backlog = new Backlog<{ event: Event; rewriter: Rewriter | undefined }>();
  private readonly tracker: RangeTracker;
  private rewriter: Rewriter;
  private arrived = '';
  private inside = false;
  private changed = false;

  constructor(
    private readonly matcher: Matcher,
    private readonly pattern: RegExp,
    ranges: Ranges,
    private readonly warn: Warn | undefined,
  ) {
    this.rewriter = new Rewriter([matcher]);
    this.tracker = new RangeTracker(ranges);
  }

  event(event: Event): void {
    const inside = this.tracker.place(event) === 'inside';
    if (this.inside && !inside) this.settle();
    this.inside = inside;
    const rewriter = inside && event.code === 'o' ? this.rewriter : undefined;
    if (rewriter) this.arrived += joinWrappedRows(event.text);
    this.backlog.add({ event: inside ? withoutMatchingReport(event, this.pattern) : event, rewriter });
  }

  flush(out: Event[]): void {
    if (this.arrived !== '') this.rewriter.push(this.arrived);
    this.arrived = '';
    this.backlog.release(({ event, rewriter }, overdue) => {
      if (rewriter && !overdue && rewriter.taken + event.text.length > rewriter.settled) return false;
      const edited = rewriter ? event.withText(rewriter.take(event.text)) : event;
      this.changed ||= edited !== event;
      out.push(edited);
      return true;
    });
  }

  end(out: Event[]): void {
    this.tracker.finish();
    this.settle();
    this.flush(out);
    if (!this.changed) this.warn?.('nothing was changed: the output has no match that differs from its replacement');
  }

  /** Decides all that waits and starts afresh, so that no match reaches from one range into the next. */
  private settle(): void {
    this.rewriter.push(this.arrived, true);
    this.rewriter = new Rewriter([this.matcher]);
    this.arrived = '';
  }
}

/** Replaces matches in the output, across frames and through colours. */
export const replaceAcross = (pattern: RegExp, replacement: Replacement, ranges: Ranges = {}, warn?: Warn): Filter =>
  stepFilter(() => new Across(new Matcher({ pattern, replacement }), pattern, ranges, warn));
