import type { Event } from '../stream/event.js';
import type { Batch } from '../stream/recording.js';
import { parseSize, sameSize, type Size } from '../stream/size.js';
import type { Micros } from '../stream/time.js';
import { textPieces } from '../stream/utf8.js';
import type { ChangedRows } from './changed-rows.js';
import { WholeSequences } from './escapes.js';
import type { ScreenListener } from './listener.js';
import type { Inset } from './paint.js';
import { type Passage, scrollThrough, textOfPassage } from './passages.js';
import { penChanges } from './plain-lines.js';
import type { Cell, CursorShape, Line, Pen, RowTrace, Style } from './style.js';
import type { ColourListener, MouseModes } from './terminal-modes.js';
import { Emulator } from './xterm/emulator.js';
import { paintCells } from './xterm/painter.js';
import { aside, repaint } from './xterm/repaint.js';

/** The window title of screen and tmux, which the emulator would print. */
const SCREEN_TITLE = /\x1bk[^\x07\n\x18\x1a\x1b]*(?:\x07|\x1b\\)?/g;

/** The emulator parses longer text in parts, and a C1 control is spelled as two characters. Both would shift origins. */
const ONE_PARSE = /^[^\x80-\x9f]{0,65536}$/;

const parsePieces = (text: string): string[] =>
  text.split(/(?=[\x80-\x9f])/).flatMap((part) => [...textPieces(part, 65536)]);

export interface ScreenOptions {
  readonly listener?: ScreenListener;
  /** Gets the rows that output touches. */
  readonly changes?: ChangedRows;
  /** Give each line its time. */
  readonly timed?: boolean;
  /** Keep each cell's origin, for `writeFrom` and `trace`, in place of its style. */
  readonly traced?: boolean;
}

export interface CursorState {
  readonly column: number;
  readonly row: number;
  readonly visible: boolean;
}

/** The first and last rows and columns that scroll. */
export interface ScrollRegion {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

/** The screen that is shown, or the normal one even while the alternate one hides it. */
export type WhichScreen = 'visible' | 'normal';

export interface LineForm {
  /** Give each line its runs. */
  readonly styled: boolean;
  /** Tell which lines are continued by the next. */
  readonly unwrap?: boolean;
}

/** A terminal emulator that works synchronously and keeps no history. Rows and columns count from 0. */
export class Screen {
  private readonly emulator: Emulator;
  private readonly sequences = new WholeSequences();
  private time: Micros = 0;

  constructor(size: Size, { listener, changes, timed, traced }: ScreenOptions = {}) {
    this.emulator = new Emulator(size, { listener, changes, traced, now: timed ? () => this.time : undefined });
  }

  /** Acts on output and resizes, and ignores other events. */
  apply(event: Event): void {
    this.time = event.time;
    if (event.code === 'o') this.write(event.text);
    else if (event.code === 'r') this.resize(parseSize(event.text));
  }

  /** As `apply` for each event, but quicker, and a listener is not told of all that scrolls. */
  applyAll(batch: Batch): void {
    scrollThrough(batch, {
      screen: this,
      event: (event) => this.apply(event),
      pass: (passage) => this.passOver(passage),
    });
  }

  /** Leaves a passage out, but for what it does to the pen. */
  passOver(passage: Passage): true {
    this.write(penChanges(textOfPassage(passage)));
    return true;
  }

  write(text: string): void {
    const whole = this.sequences.push(text);
    this.emulator.write(whole.includes('\x1bk') ? whole.replace(SCREEN_TITLE, '') : whole);
  }

  /** As `write`, for a traced screen. `origin` is where the text stands in the output. */
  writeFrom(origin: number, text: string): void {
    let end = origin;
    for (const piece of ONE_PARSE.test(text) ? [text] : parsePieces(text)) {
      end += piece.length;
      const whole = this.sequences.push(piece);
      const shown = whole.includes('\x1bk') ? whole.replace(SCREEN_TITLE, (title) => '\0'.repeat(title.length)) : whole;
      // Counted from the end, since the start may have been held back or spelled anew.
      this.emulator.origins?.begin(end - this.unfinished.length - whole.length, shown);
      this.emulator.write(shown);
    }
  }

  resize(size: Size): void {
    if (!sameSize(size, this.size)) this.emulator.resize(size);
  }

  get size(): Size {
    return this.emulator.size;
  }

  get cursor(): CursorState {
    const { column, row, visible } = this.emulator.cursor;
    return { column, row, visible };
  }

  get cursorShape(): CursorShape {
    return this.emulator.cursorShape;
  }

  /** Whether the next character goes to the start of the next row. */
  get wrapPending(): boolean {
    return this.emulator.cursor.wrapPending;
  }

  /** The column that a program's positions count from. */
  get originColumn(): number {
    return this.emulator.cursor.originColumn;
  }

  get scrollRegion(): ScrollRegion {
    const { top, bottom, left, right } = this.emulator.margins;
    return { top, bottom, left, right };
  }

  get onAlternate(): boolean {
    return this.emulator.buffers.onAlternate;
  }

  get applicationCursorKeys(): boolean {
    return this.emulator.applicationCursorKeys;
  }

  get mouse(): MouseModes | undefined {
    return this.emulator.modes.mouse;
  }

  get bracketedPaste(): boolean {
    return this.emulator.modes.bracketedPaste;
  }

  /** Whether a cursor address and a character would do just that, and leave no trace once the cursor is put back. */
  get drawsPlainly(): boolean {
    return this.emulator.drawsPlainly && this.unfinished === '';
  }

  /** The style that the next character gets. */
  get pen(): Style {
    return this.emulator.pen;
  }

  /** The same, for working out what colour sequences would make of it. */
  get wholePen(): Pen {
    return this.emulator.pens.current();
  }

  /** Whether text would be printed as it is, wrap at the edge and scroll the whole screen. */
  get scrollsPlainly(): boolean {
    return this.emulator.scrollsPlainly && this.unfinished === '';
  }

  get title(): string | undefined {
    return this.emulator.modes.title;
  }

  /** The start of a sequence that the output so far ends in the middle of. */
  get unfinished(): string {
    return this.sequences.pending;
  }

  lines(styled = false, which: WhichScreen = 'visible'): Line[] {
    return Array.from({ length: this.size.rows }, (_, row) => this.line(row, { styled }, which));
  }

  line(row: number, { styled, unwrap = false }: LineForm, which: WhichScreen = 'visible'): Line {
    return this.emulator.line(row, which === 'normal', styled, unwrap);
  }

  /** The whole width of a row. An empty cell holds a space. */
  cells(row: number): Cell[] {
    return this.emulator.cellsOf(row);
  }

  /** Where a traced screen's row came from. */
  trace(row: number): RowTrace {
    return this.emulator.trace(row);
  }

  /** Whether a row goes on with the text of the one above. False for the row below the last. */
  isWrapped(row: number): boolean {
    return this.emulator.isWrapped(row);
  }

  /** Whether the last thing written on a row is a space, which its line leaves out. */
  endsInSpace(row: number): boolean {
    return this.emulator.endsInSpace(row);
  }

  /** Stands for a row of the normal screen, by default its cursor's, and stays the same while that row scrolls. */
  normalRowId(row?: number): object {
    return this.emulator.normalRowId(row);
  }

  /** Output that brings a terminal of the same size, in whatever state, to this screen's. */
  repaint(inset?: Inset): string {
    return repaint(this.emulator, inset) + (inset ? '' : this.unfinished);
  }

  /** Output that draws something, starting with a plain pen, and then puts the cursor and pen back as they are here. */
  aside(drawing: string, inset?: Inset): string {
    return aside(this.emulator, drawing, inset);
  }

  /** Output that draws a row's cells from `start` up to `end` on a blank row, from the cursor on. */
  paintCells(row: number, start: number, end: number): string {
    return paintCells(this.emulator, row, start, end);
  }

  /** Gives what a terminal would answer to queries. */
  onAnswer(listener: (answer: string) => void): void {
    this.emulator.onAnswer(listener);
  }

  /** Tells of each colour that output sets or resets. */
  onColour(listener: ColourListener): void {
    this.emulator.onColour(listener);
  }

  /** Tells of each sequence that has no effect. */
  onIgnored(listener: (name: string) => void): void {
    this.emulator.onIgnored(listener);
  }
}
