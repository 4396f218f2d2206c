// Between `CSI ? 2026 h` and `CSI ? 2026 l`, a synchronized update, a terminal goes on showing what it showed before.
import type { Event } from '../stream/event.js';
import { MIB } from '../stream/limits.js';
import type { Step } from '../stream/recording.js';
import { type Micros, SECOND } from '../stream/time.js';
import { WholeSequences } from './escapes.js';

const SYNCHRONIZED = 2026;

/** Private modes being set or reset, and the resets of the terminal, which end an update too. */
const SWITCH = /\x1b(?:\[\?([\d;]+)([hl])|c|\[!p)/g;

/** An update that takes longer, or holds more, has lost its end. */
const MAX_TIME = 3 * SECOND;
const MAX_LENGTH = 8 * MIB;
const MAX_EVENTS = 100_000;

/** How long a terminal waits before it shows such an update anyway. */
const TIME_OUT = SECOND;

export const drawsOnScreen = ({ code }: Event): boolean => code === 'o' || code === 'r';

/** Moves the output of each update to the time of its end, so that a screen is never half drawn between two times. */
export class WholeUpdates implements Step {
  private readonly sequences = new WholeSequences();
  /** The events since the start of the update that is open. */
  private held: Event[] = [];
  private length = 0;

  event(event: Event, out: Event[]): void {
    if (this.overdue(event.time)) this.giveUp(event.time, out);
    if (event.code === 'o') this.output(event.withText(this.sequences.push(event.text)), out);
    else if (this.held.length > 0) this.hold(event);
    else out.push(event);
  }

  end(out: Event[]): void {
    this.giveUp(this.held.at(-1)?.time ?? 0, out);
  }

  private output(event: Event, out: Event[]): void {
    const { text, time } = event;
    /** Where in the text the open update starts. */
    let start = this.held.length > 0 ? 0 : undefined;
    if (start !== undefined || text.includes(String(SYNCHRONIZED))) {
      for (const { 1: modes, 2: letter, index } of text.matchAll(SWITCH)) {
        if (modes?.split(';').map(Number).includes(SYNCHRONIZED) === false) continue;
        start = letter === 'h' ? (start ?? index) : undefined;
        if (start === undefined) this.release(this.held.length, time, out);
      }
    }
    if (start !== 0) out.push(event.withText(text.slice(0, start)));
    if (start !== undefined) this.hold(event.withText(text.slice(start)));
  }

  private hold(event: Event): void {
    this.held.push(event);
    this.length += event.text.length;
  }

  private overdue(now: Micros): boolean {
    const [first] = this.held;
    if (!first) return false;
    return now - first.time > MAX_TIME || this.length > MAX_LENGTH || this.held.length > MAX_EVENTS;
  }

  /** Shows the update from its time-out on, or from `latest` if that is sooner. */
  private giveUp(latest: Micros, out: Event[]): void {
    const time = Math.min(latest, (this.held[0]?.time ?? 0) + TIME_OUT);
    this.release(this.held.findLastIndex((event) => event.time < time) + 1, time, out);
  }

  /** Ends the update. What its first `count` events draw comes at `time`, and so after any marker among them. */
  private release(count: number, time: Micros, out: Event[]): void {
    const late = this.held.splice(0, count);
    for (const event of late) if (!drawsOnScreen(event)) out.push(event);
    for (const event of late) if (drawsOnScreen(event)) out.push(event.at(time));
    for (const event of this.held) out.push(event);
    this.held = [];
    this.length = 0;
  }
}
