import type { Size } from '../stream/size.js';
import { CSI } from './escapes.js';
import { moveTo } from './paint.js';
import type { Screen } from './screen.js';
import { penSequence } from './sgr.js';
import { PLAIN } from './style.js';

/** Moves a window as little as it takes to hold a place. */
const follow = (offset: number, place: number, window: number, whole: number): number =>
  Math.max(0, Math.min(Math.max(offset, place - window + 1), place, whole - window));

/** Shows a screen on a terminal of any size, cropped around the cursor. It draws only the rows that have changed. */
export class Viewport {
  private drawn: (string | undefined)[] = [];
  private left = 0;
  private top = 0;

  /** Forgets what the terminal shows. */
  reset(): void {
    this.drawn = [];
  }

  /** The row of the terminal below all that is drawn and the cursor. */
  bottom(screen: Screen): number {
    return Math.max(
      this.drawn.findLastIndex(Boolean) + 1,
      screen.cursor.row - this.top + Number(screen.cursor.column > 0),
    );
  }

  /** `overlay` holds rows to show instead, by their place on the terminal. The screen gets the first `room` rows. */
  draw(screen: Screen, terminal: Size, room: number, overlay: ReadonlyMap<number, string>): string {
    const { size, cursor } = screen;
    const hidden = !cursor.visible;
    // A hidden cursor is wherever drawing ended, and following it would only shake the picture.
    this.left = follow(this.left, hidden ? this.left : cursor.column, terminal.cols, size.cols);
    this.top = follow(this.top, hidden ? this.top : cursor.row, room, size.rows);
    let output = '';
    for (let row = 0; row < terminal.rows; row++) {
      const text = overlay.get(row) ?? (row < Math.min(room, size.rows) ? this.row(screen, row, terminal.cols) : '');
      if (text !== this.drawn[row])
        output += `${moveTo(0, row)}${CSI}2K${text}${text === '' ? '' : penSequence(PLAIN)}`;
      this.drawn[row] = text;
    }
    const x = cursor.column - this.left;
    const y = cursor.row - this.top;
    const shown = !hidden && !overlay.has(y);
    return `${output === '' ? '' : `${CSI}?25l`}${output}${moveTo(Math.max(0, x), Math.max(0, y))}${CSI}?25${shown ? 'h' : 'l'}`;
  }

  private row(screen: Screen, row: number, cols: number): string {
    return screen.paintCells(this.top + row, this.left, Math.min(screen.size.cols, this.left + cols));
  }
}
