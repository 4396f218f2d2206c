import { Backlog } from '../match/backlog.js';
import { Matcher } from '../match/matcher.js';
import type { Replacement } from '../match/replacement.js';
import { Rewriter } from '../match/rewriter.js';
import type { Event } from '../stream/event.js';
import { type Ranges, RangeTracker } from '../stream/range.js';
import { type Filter, type Step, stepFilter } from '../stream/recording.js';

/** An event's text as the matcher should read it, at the same length. */
function readable({ code, text }: Event): string {
  // Readline goes on to the next row with a space and CR, or with CR and the last character again.
  if (code === 'o' && text.length <= 3 && text.endsWith(' \r')) return `${text.slice(0, -2)}\0\0`;
  if (code === 'o') return /\r\S/.test(text) ? text.replace(/(?<=\w) \r(?=\w)|(\w)\r(?=\1)/g, '\0\0') : text;
  // The Escape key starts no sequence.
  return text.endsWith('\x1b') ? `${text.slice(0, -1)}\n` : text;
}

interface Channel {
  readonly rewriter: Rewriter;
  arrived: string;
}

/** Rewrites matches that may span events. An event waits, with those behind it, while a match in it is undecided. */
export class Across implements Step {
  private readonly channels: Map<string, Channel>;
  private readonly backlog = new Backlog<{ event: Event; channel: Channel | undefined }>();
  private readonly tracker: RangeTracker;
  private inside = false;
  /** The matches changed in ranges that are over. */
  private earlier = 0;

  /** Each of the event `codes` is matched by itself. */
  constructor(
    private readonly matchers: readonly Matcher[],
    codes: readonly string[],
    ranges: Ranges = {},
  ) {
    this.channels = new Map(codes.map((code) => [code, { rewriter: new Rewriter(matchers), arrived: '' }]));
    this.tracker = new RangeTracker(ranges);
  }

  get count(): number {
    return [...this.channels.values()].reduce((sum, { rewriter }) => sum + rewriter.count, this.earlier);
  }

  event(event: Event): void {
    const inside = this.tracker.place(event) === 'inside';
    if (this.inside && !inside) this.settle();
    this.inside = inside;
    const channel = inside ? this.channels.get(event.code) : undefined;
    if (channel) channel.arrived += readable(event);
    this.backlog.add({ event, channel });
  }

  flush(out: Event[]): void {
    for (const channel of this.channels.values()) {
      if (channel.arrived !== '') channel.rewriter.push(channel.arrived);
      channel.arrived = '';
    }
    this.backlog.release(({ event, channel }, overdue) => {
      const rewriter = channel?.rewriter;
      if (rewriter && !overdue && rewriter.taken + event.text.length > rewriter.settled) return false;
      out.push(rewriter ? event.withText(rewriter.take(event.text)) : event);
      return true;
    });
  }

  end(out: Event[]): void {
    this.tracker.finish();
    this.settle();
    this.flush(out);
  }

  /** Decides all that waits and starts afresh, so that no match reaches from one range into the next. */
  private settle(): void {
    for (const [code, { rewriter, arrived }] of this.channels) {
      rewriter.push(arrived, true);
      this.earlier += rewriter.count;
      this.channels.set(code, { rewriter: new Rewriter(this.matchers), arrived: '' });
    }
  }
}

/** Replaces matches in the output, across frames and through colours. */
export const replaceAcross = (pattern: RegExp, replacement: Replacement, ranges: Ranges = {}): Filter =>
  stepFilter(() => new Across([new Matcher({ pattern, replacement })], ['o'], ranges));
