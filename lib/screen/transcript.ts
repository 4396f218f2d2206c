import type { Event } from '../stream/event.js';
import type { Size } from '../stream/size.js';
import { FullScreenShare } from './full-screen-share.js';
import { BLANK, isBlank, type LineOptions, LineScreen } from './line-screen.js';
import type { Passage, ScrollStep } from './passages.js';
import type { Line } from './style.js';

export interface TranscriptOptions extends LineOptions {
  /** Add the last screen of each full-screen program. */
  readonly altScreen?: boolean;
  /** Called at the end if nearly all of the recording was in full-screen programs, and those were left out. */
  readonly onMostLeftOut?: () => void;
  /** Called otherwise if it ends on the alternate screen, whose text was left out. */
  readonly onEndLeftOut?: () => void;
}

/** More screens than this do not wait for their place. */
const MAX_WAITING_SCREENS = 50;

/** Every line of the normal screen in its final form: when it scrolls off, when it is cleared, or at the end. */
export class Transcript implements ScrollStep<Line> {
  readonly screen: LineScreen;
  private readonly share = new FullScreenShare();
  private out: Line[] = [];
  /** Blank lines wait for a line with text, so that none trails a screen. */
  private blanks = 0;
  /** The text of the screen that was cleared last, until the next is compared with it. */
  private cleared: string[] = [];
  /** How many more lines only repeat the screen that was cleared. */
  private repeated = 0;
  /** The alternate screen before it was last cleared, as many programs do before they leave. */
  private lastAlternate: Line[] = [];
  /** Last screens of programs, each to go before the row that the cursor was on when it started. */
  private waiting: { before: object; lines: Line[] }[] = [];

  constructor(
    size: Size,
    private readonly options: TranscriptOptions,
  ) {
    const onAlternate = (): boolean => this.screen.onAlternate;
    this.screen = new LineScreen(size, options, {
      scrolling: (row) => onAlternate() || this.leave(row),
      squeezed: (row) => this.leave(row),
      clearing: () => (onAlternate() ? this.clearingAlternate() : this.addScreen()),
      switching: () => this.endProgram(),
      resetting: () => this.finish(),
    });
  }

  event(event: Event, out: Line[]): void {
    this.out = out;
    this.share.advance(event.time, this.screen.onAlternate);
    this.screen.apply(event);
  }

  pass(passage: Passage, out: Line[]): boolean {
    this.out = out;
    return this.screen.readPassage(passage, (line) => this.add(line));
  }

  end(out: Line[]): void {
    this.out = out;
    const endLeftOut = !this.options.altScreen && this.screen.onAlternate && this.screen.used().length > 0;
    this.finish();
    if (this.share.isNearlyAll(this.screen.size.rows)) this.options.onMostLeftOut?.();
    else if (endLeftOut) this.options.onEndLeftOut?.();
  }

  private finish(): void {
    this.endProgram();
    this.addScreen();
  }

  private leave(row: number): void {
    const { screen } = this;
    if (this.cleared.length > 0) this.compare(screen.used('normal'));
    if (this.waiting.length > 0) this.addProgramsBefore(row);
    this.add(screen.lineAt(row, 'normal'));
  }

  private add(line: Line): void {
    if (this.repeated > 0) this.repeated--;
    else if (isBlank(line)) this.blanks++;
    else {
      for (; this.blanks > 0; this.blanks--) this.out.push(BLANK);
      this.out.push(line);
      this.share.keep(line);
    }
  }

  private compare(lines: readonly Line[]): void {
    if (this.cleared.every((text, row) => lines[row]?.text === text)) this.repeated = this.cleared.length;
    this.cleared = [];
  }

  private addScreen(): void {
    const used = this.screen.used('normal');
    if (used.length > 0) {
      if (this.cleared.length > 0) this.compare(used);
      for (const [row, line] of used.entries()) {
        this.addProgramsBefore(row);
        this.add(line);
      }
      this.cleared = used.map((line) => line.text);
    }
    this.blanks = 0;
    this.repeated = 0;
    this.addPrograms(Infinity);
  }

  /** Some programs clear for every picture. Where screens are only weighed, one of those is enough. */
  private clearingAlternate(): void {
    if (this.options.altScreen || this.lastAlternate.length === 0) this.keepAlternate();
  }

  private keepAlternate(): void {
    const lines = this.options.altScreen || this.options.onMostLeftOut ? this.screen.used() : [];
    if (lines.length > 0) this.lastAlternate = lines;
  }

  private endProgram(): void {
    if (this.screen.onAlternate) this.keepAlternate();
    if (!this.options.altScreen) this.share.leaveOut(this.lastAlternate);
    else if (this.lastAlternate.length > 0)
      this.waiting.push({ before: this.screen.normalRowId(), lines: this.lastAlternate });
    this.lastAlternate = [];
    this.addPrograms(this.waiting.length - MAX_WAITING_SCREENS);
  }

  private addProgramsBefore(row: number): void {
    const id = this.screen.normalRowId(row);
    this.addPrograms(this.waiting.findLastIndex(({ before }) => before === id) + 1);
  }

  private addPrograms(count: number): void {
    for (const { lines } of this.waiting.splice(0, count)) this.out.push(...lines);
  }
}
