// What the ways of turning a recording into lines have in common.
import type { Event } from '../stream/event.js';
import { Bound, type Position } from '../stream/position.js';
import { type Batch, runStep } from '../stream/recording.js';
import type { Size } from '../stream/size.js';
import type { AsciiMarkup } from './ascii-markup.js';
import { asciiRows } from './ascii-rows.js';
import { rowOf, runsOf } from './line-rows.js';
import type { ScreenListener } from './listener.js';
import { readNarrowLines } from './narrow-lines.js';
import { type Passage, type ScrollStep, textOfPassage } from './passages.js';
import { type LineForm, Screen, type WhichScreen } from './screen.js';
import type { Line, Pen, Run } from './style.js';

export interface LineOptions extends LineForm {
  /** Give each line its time. */
  readonly timed?: boolean;
  /** Many lines may come as one, parted by line feeds. With styles they can only if given `markup`. */
  readonly merged?: boolean;
  readonly markup?: AsciiMarkup;
  /** Told of sequences that have no effect. */
  readonly onIgnored?: (name: string) => void;
}

export const BLANK: Line = { text: '', runs: [] };

export const isBlank = (line: Line): boolean => line.text === '' && !line.runs?.length;

/** An emulator whose rows are read as lines. */
export class LineScreen extends Screen {
  /** So many rows at the top have been handed over ahead of a passage, and are not told of as they scroll off. */
  private handedOver = 0;

  constructor(
    size: Size,
    private readonly options: LineOptions,
    listener?: ScreenListener,
  ) {
    const scrolling = (row: number): void => {
      if (this.handedOver > 0) this.handedOver--;
      else listener?.scrolling?.(row);
    };
    super(size, { listener: listener && { ...listener, scrolling }, timed: options.timed });
    if (options.onIgnored) this.onIgnored(options.onIgnored);
  }

  /** Gives `add` the rows of a passage that can do without the emulator, each after those that stand above it. */
  readPassage(passage: Passage, add: (line: Line) => void): boolean {
    const { styled, timed, unwrap = false } = this.options;
    const { cols, rows } = this.size;
    // A lone row is gone before the emulator knows that it is continued.
    if (timed || rows === 1 || this.onAlternate) return false;
    const handOver = (): void => {
      for (; this.handedOver < rows - 1; this.handedOver++) add(this.lineAt(this.handedOver, 'normal'));
    };
    const merged = this.merge(passage);
    if (merged) {
      handOver();
      add(merged);
      return this.passOver(passage);
    }
    let pen: Pen | undefined;
    readNarrowLines(passage, this, {
      take: (text, start, end) => {
        let runs: Run[] | undefined;
        if (styled) {
          ({ runs, pen } =
            runsOf(passage.output.text.slice(start, end), pen ?? this.wholePen, text.length > cols) ?? {});
          if (!runs) return false;
        }
        handOver();
        for (let at = 0; at === 0 || at < text.length; at += cols) add(rowOf(text, runs, at, cols, unwrap));
        return true;
      },
      emulate: (event) => {
        this.apply(event);
        pen = undefined;
      },
    });
    return true;
  }

  private merge(passage: Passage): Line | undefined {
    const { merged, styled, unwrap, markup } = this.options;
    if (!merged || unwrap) return undefined;
    const lines = textOfPassage(passage);
    const text = asciiRows(lines, this.size.cols)?.slice(0, -1);
    // Whether blank lines count depends on what follows, so those at the end must come singly.
    if (!text || text.endsWith('\n')) return undefined;
    if (!styled) return { text };
    const marked = markup?.rows(lines, this.size.cols, this.wholePen);
    return marked === undefined ? undefined : { text, markup: marked.slice(0, -1) };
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

/** The events up to a position, with those at that very time. */
export function upTo(position: Position | undefined, batches: AsyncIterable<Batch>): AsyncIterable<Batch> {
  if (position === undefined) return batches;
  const bound = new Bound(position);
  const step = {
    done: false,
    event(event: Event, out: Event[]) {
      const reached = bound.reachedBy(event);
      step.done = reached && (typeof position === 'object' || event.time > bound.time);
      if (!step.done) out.push(event);
    },
    end: () => bound.finish(),
  };
  return runStep(batches, step);
}

/** The visible screen at the end. */
export function lastScreen(size: Size, options: LineOptions): ScrollStep<Line> {
  const screen = new LineScreen(size, options);
  return {
    screen,
    event: (event) => screen.apply(event),
    pass: (passage) => screen.passOver(passage),
    end: (out) => void out.push(...screen.used()),
  };
}

/** Stands among lines to say that all before it are gone. */
export const FORGET: Line = { text: '' };

/** What xterm would hold at the end: its history, and then the visible screen. */
export function scrollback(size: Size, options: LineOptions): ScrollStep<Line> {
  let lines: Line[] = [];
  const screen: LineScreen = new LineScreen(size, options, {
    scrolling(row) {
      if (!screen.onAlternate && screen.scrollRegion.top === 0) lines.push(screen.lineAt(row, 'normal'));
    },
    squeezed: (row) => lines.push(screen.lineAt(row, 'normal')),
    forgetting: () => lines.push(FORGET),
  });
  return {
    screen,
    event(event, out) {
      lines = out;
      screen.apply(event);
    },
    pass(passage, out) {
      lines = out;
      return screen.readPassage(passage, (line) => out.push(line));
    },
    end: (out) => void out.push(...screen.used()),
  };
}
