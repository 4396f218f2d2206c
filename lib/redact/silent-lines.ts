// Remembers a line that was typed with no echo at all, as for a bare `read -s`, in case it is printed later.
import { readable } from '../match/readable.js';
import { type Micros, MILLISECOND } from '../stream/time.js';
import type { Finder } from './finder.js';
import { PART } from './known-values.js';

/** Typing that goes on for this long with no output is not waiting for a slow echo. */
const SILENCE = 500 * MILLISECOND;

/** A pasted line is echoed after its Enter, perhaps behind a redrawn prompt: this soon after the first text, and this near. */
const ECHO_TIME = 250 * MILLISECOND;
const ECHO_ROOM = 4096;

/** So much of a line's start in the output is its echo. */
const ECHO_START = 4;

const withoutSpace = (text: string): string => text.replace(/\s/g, '');

export class SilentLines {
  private doubtful: { readonly line: string; shown: string; since?: Micros } | undefined;

  constructor(private readonly finder: Finder) {}

  /** Takes a line that had no output from its first key to its Enter, which took `duration`. */
  entered(line: string, duration: Micros): void {
    if (line.trim().length < PART || line.includes('***') || this.finder.isExempt(line)) return;
    if (duration >= SILENCE) this.remember(line);
    else this.doubtful ??= { line, shown: '' };
  }

  output(event: { readonly time: Micros; readonly text: string }): void {
    const { doubtful } = this;
    if (!doubtful) return;
    if (event.time - (doubtful.since ?? event.time) > ECHO_TIME) return this.settle();
    doubtful.shown += withoutSpace(readable(event.text, 0).text.text);
    if (doubtful.shown !== '') doubtful.since ??= event.time;
    if (doubtful.shown.length > ECHO_ROOM) this.settle();
  }

  /** Judges the last line by the output so far, if there has been any. */
  settle(): void {
    if (!this.doubtful?.shown) return;
    const { line, shown } = this.doubtful;
    const start = withoutSpace(line).slice(0, ECHO_START);
    if (!shown.includes(start) && !start.startsWith(shown)) this.remember(line);
    this.doubtful = undefined;
  }

  private remember(line: string): void {
    this.finder.remember(line, 'unechoed-input');
  }
}
