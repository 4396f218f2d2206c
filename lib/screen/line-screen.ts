// What the ways of turning a recording into lines have in common.
import type { Event } from '../stream/event.js';
import { Bound, type Position } from '../stream/position.js';
import type { Step } from '../stream/recording.js';
import type { Size } from '../stream/size.js';
import type { Micros } from '../stream/time.js';
import { Screen } from './screen.js';
import type { Line } from './style.js';
import type { ScreenBuffer } from './xterm/internals.js';
import type { Departures } from './xterm/watch-scrolling.js';

export interface LineOptions {
  /** Give each line its runs. */
  readonly styled: boolean;
  /** Tell which lines are continued by the next. */
  readonly unwrap?: boolean;
  /** Give each line its time. */
  readonly timed?: boolean;
  /** Told of sequences that have no effect. */
  readonly onIgnored?: (name: string) => void;
}

export const BLANK: Line = { text: '', runs: [] };

export const isBlank = (line: Line): boolean => line.text === '' && !line.runs?.length;

/** An emulator whose rows are read as lines. */
export class LineScreen extends Screen {
  private time: Micros = 0;

  constructor(
    size: Size,
    private readonly options: LineOptions,
    departures?: Departures,
  ) {
    super(size, departures);
    if (options.onIgnored) this.onIgnored(options.onIgnored);
    if (!options.timed) return;
    const handler = this.core._inputHandler;
    const { print } = handler;
    const service = this.core._bufferService;
    const { scroll } = service;
    const stamp = (): void => {
      this.visible.lines.get(this.visible.y).printedAt = this.time;
    };
    service.scroll = (erase, wrapped) => {
      scroll(erase, wrapped);
      stamp();
    };
    handler.print = (codes, start, end) => {
      stamp();
      print(codes, start, end);
      stamp();
    };
  }

  override apply(event: Event): void {
    this.time = event.time;
    super.apply(event);
  }

  lineAt(row: number, { lines }: ScreenBuffer): Line {
    const continued = this.options.unwrap === true && row + 1 < lines.length && lines.get(row + 1).isWrapped;
    return this.cells.line(lines.get(row), this.options.styled, continued);
  }

  /** A screen's lines, without the blank ones at its end. */
  used(buffer = this.visible): Line[] {
    const lines = Array.from({ length: this.size.rows }, (_, row) => this.lineAt(row, buffer));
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
      if (!screen.buffers.onAlternate && screen.visible.scrollTop === 0) lines.push(screen.lineAt(row, screen.normal));
    },
    squeezed: (row) => lines.push(screen.lineAt(row, screen.normal)),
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
