import { CSI, ESC } from '../escapes.js';
import { moveTo } from '../paint.js';
import { penSequence } from '../sgr.js';
import { DEFAULT_COLOUR, PLAIN, showsWhenBlank, type Style } from '../style.js';
import { textOfCells } from './cells.js';
import type { Emulator } from './emulator.js';
import { type BufferLine, CELL, type ScreenBuffer } from './internals.js';

/** Leaves no mode or character set in the way of drawing. It keeps the margins. */
export const PLAIN_DRAWING = `${CSI}?6l${CSI}?7h${CSI}4l${ESC}(B\x0f`;

const contentAt = (line: BufferLine, x: number): number => line._data[x * CELL.words] ?? 0;

/** Builds output that draws a screen's cells, and remembers the pen that it leaves. */
export class Painter {
  output = '';
  private style: Style | undefined;

  /** `top` is the row at which the screen's first row is drawn. */
  constructor(
    protected readonly source: Emulator,
    readonly top = 0,
  ) {}

  add(...parts: string[]): void {
    this.output += parts.join('');
  }

  pen(style: Style): void {
    this.output += penSequence(style, this.style);
    this.style = style;
  }

  move(column: number, row: number): void {
    this.output += moveTo(column, row + this.top);
  }

  /** The column at which the character that covers column `x` starts. */
  startOf(line: BufferLine, x: number): number {
    return x > 0 && contentAt(line, x - 1) >>> CELL.widthShift === 2 ? x - 1 : x;
  }

  /** Prints the character that starts at `x`, in its style. Returns its width. */
  character(line: BufferLine, x: number): number {
    this.pen(this.source.cells.styleAt(line, x));
    this.output += textOfCells(line, x, x + 1);
    return contentAt(line, x) >>> CELL.widthShift || 1;
  }

  /** Draws a line's cells from `start` up to `end`, from the cursor on. With `erase`, empty cells are erased too. */
  cells(line: BufferLine, start: number, end: number, erase: boolean): void {
    const isEmpty = (x: number): boolean =>
      (contentAt(line, x) & CELL.hasContent) === 0 &&
      !showsWhenBlank({ ...this.source.cells.styleAt(line, x), background: DEFAULT_COLOUR });
    for (let x = start; x < end;) {
      if (!isEmpty(x) && x + (contentAt(line, x) >>> CELL.widthShift) <= end) {
        x += this.character(line, x);
        continue;
      }
      const style = this.source.cells.styleAt(line, x);
      const from = x;
      x++;
      while (x < end && isEmpty(x) && this.source.cells.styleAt(line, x).background === style.background) x++;
      if (erase || style.background !== DEFAULT_COLOUR) {
        this.pen(style);
        this.add(`${CSI}${x - from}X`);
      }
      if (x < end) this.add(`${CSI}${x - from}C`);
    }
  }

  /** Clears the screen and draws a buffer, with the same rows marked as wrapped. */
  buffer({ lines }: ScreenBuffer): void {
    const { cols, rows } = this.source.size;
    const wraps = (row: number): boolean => row > 0 && row < rows && lines.get(row).isWrapped;
    this.pen(PLAIN);
    this.add(`${CSI}H${CSI}2J`);
    // Only printing past the last column marks a row as wrapped.
    for (let row = 1; row < rows; row++) if (wraps(row)) this.add(moveTo(cols - 1, this.top + row - 1), '  ');
    for (let row = 0; row < rows; row++) {
      const line = lines.get(row);
      const erase = wraps(row) || wraps(row + 1);
      if (!erase && line._data.every((word) => word === 0 || word === 1 << CELL.widthShift)) continue;
      this.move(0, row);
      this.cells(line, 0, cols, erase);
    }
  }
}

export function paintCells(emulator: Emulator, row: number, start: number, end: number): string {
  const painter = new Painter(emulator);
  painter.cells(emulator.buffers.visible.lines.get(row), start, end, false);
  return painter.output;
}
