// What the ways of turning a recording into lines have in common.
import type { Event } from '../stream/event.js';
import { Bound, type Position } from '../stream/position.js';
import type { Step } from '../stream/recording.js';
import type { Size } from '../stream/size.js';
import type { ScreenListener } from './listener.js';
import { type LineForm, Screen, type WhichScreen } from './screen.js';
import type { Line } from './style.js';

export interface LineOptions extends LineForm {
  /** Give each line its time. */
  readonly timed?: boolean;
  /** Told of sequences that have no effect. */
  readonly onIgnored?: (name: string) => void;
}

export const BLANK: Line = { text: '', runs: [] };

export const isBlank = (line: Line): boolean => line.text === '' && !line.runs?.length;

/** An emulator whose rows are read as lines. */
export class LineScreen extends Screen {
  constructor(
    size: Size,
    private readonly options: LineOptions,
    listener?: ScreenListener,
  ) {
    super(size, { listener, timed: options.timed });
    if (options.onIgnored) this.onIgnored(options.onIgnored);
  }

  lineAt(row: number, which: WhichScreen): Line {
    return this.line(row, this.options, which);
  }

  /** A screen's lines, without the blank ones at its end. */
  used(which: WhichScreen = 'visible'): Line[] {
    const lines = Array.from({ length: this.size.rows }, (_, row) => this.lineAt(row, which));
    return lines.slice(0, lines.findLastIndex((line) => !isBlank(line)) + 1);
  }
}

/** Makes a step stop at a position, after the events at that very time. */
export function stepUpTo<T>(position: Position | undefined, step: Step<T>): Step<T> {
  if (position === undefined) return step;
  const bound = new Bound(position);
  const limited = {
    done: false,
    event(event: Event, out: T[]) {
      const reached = bound.reachedBy(event);
      limited.done = reached && (typeof position === 'object' || event.time > bound.time);
      if (!limited.done) step.event(event, out);
    },
    end(out: T[]) {
      bound.finish();
      step.end?.(out);
    },
  };
  return limited;
}

/** The visible screen at the end. */
export function lastScreen(size: Size, options: LineOptions): Step<Line> {
  const screen = new LineScreen(size, options);
  return { event: (event) => screen.apply(event), end: (out) => void out.push(...screen.used()) };
}

/** Stands among lines to say that all before it are gone. */
export const FORGET: Line = { text: '' };

/** What xterm would hold at the end: its history, and then the visible screen. */
export function scrollback(size: Size, options: LineOptions): Step<Line> {
  let lines: Line[] = [];
  const screen: LineScreen = new LineScreen(size, options, {
    scrolling(row) {
      if (!screen.onAlternate && screen.scrollRegion.top === 0) lines.push(screen.lineAt(row, 'normal'));
    },
    squeezed: (row) => lines.push(screen.lineAt(row, 'normal')),
    forgetting: () => lines.push(FORGET),
  });
  return {
    event(event, out) {
      lines = out;
      screen.apply(event);
    },
    end: (out) => void out.push(...screen.used()),
  };
}
