// Weighs the evidence of a size: a sign of the edge itself outranks what only seems to need room.
import { DEFAULT_SIZE, type Size } from '../../stream/size.js';

/** From here on a number means "as far as it goes", as in `CSI 999;999 H`, and a line is just long. */
export const FAR_COLS = 800;
export const FAR_ROWS = 200;

/** The least size that a sign of the edge is believed for. */
export const MIN_COLS = 20;
const MIN_ROWS = 5;

export class Bounds {
  /** The least size that holds what was seen, if its programs knew the width. */
  private cols = 0;
  private rows = 0;
  /** The least width that a program which knew it has used. A narrower edge was none, or the terminal grew. */
  private reachedCols = 0;
  /** Where the edges were seen. Only these can give less than the default. */
  private edgeCols = 0;
  private edgeRows = 0;
  /** The width that best explains how a line was edited. */
  private fittedCols = 0;
  private isOnlyFit = false;

  get size(): Size {
    const { cols, rows, edgeCols, edgeRows, fittedCols } = this;
    const shown = this.stands(edgeCols) ? edgeCols : fittedCols;
    return {
      cols: this.stands(shown) ? shown : Math.max(cols, DEFAULT_SIZE.cols),
      rows: edgeRows > 0 && edgeRows >= rows ? edgeRows : Math.max(rows, DEFAULT_SIZE.rows),
    };
  }

  /** The text depends on the width, and the output does not tell it. */
  get isInDoubt(): boolean {
    return this.fittedCols > 0 && !this.isOnlyFit && !this.stands(this.edgeCols);
  }

  /** The terminal seems to have at least this size. */
  holds(cols: number, rows: number): void {
    if (cols < FAR_COLS && cols > this.cols) this.cols = cols;
    if (rows < FAR_ROWS && rows > this.rows) this.rows = rows;
  }

  /** The terminal has at least this width. */
  reaches(cols: number): void {
    this.holds(cols, 0);
    if (cols < FAR_COLS && cols > this.reachedCols) this.reachedCols = cols;
  }

  wrapsAt(cols: number): void {
    if (cols < MIN_COLS || cols >= FAR_COLS) return;
    this.holds(cols, 0);
    this.edgeCols = Math.max(this.edgeCols, cols);
  }

  /** The last row is this one. */
  endsAt(rows: number): void {
    this.holds(0, rows);
    if (rows >= MIN_ROWS && rows < FAR_ROWS) this.edgeRows = Math.max(this.edgeRows, rows);
  }

  /** Each of these widths explains an edited line as well as the others. */
  fits(widths: readonly number[]): void {
    if (widths.length === 0 || (this.isOnlyFit && widths.length > 1)) return;
    const { cols } = this.size;
    const nearest = widths.reduce((best, width) => (Math.abs(width - cols) < Math.abs(best - cols) ? width : best));
    // Half of the true width often fits too, with the edit on a later row. Most edits start on the first.
    this.fittedCols = nearest < cols ? Math.max(...widths.filter((width) => width % nearest === 0)) : nearest;
    this.isOnlyFit = widths.length === 1;
  }

  private stands(cols: number): boolean {
    return cols > 0 && cols >= this.reachedCols;
  }
}
