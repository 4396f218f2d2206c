// What output tells of the terminal that it was written for. The cursor is followed on an endless page with no cells.
import { DEFAULT_SIZE, type Size } from '../../stream/size.js';
import { type Bounds, FAR_COLS, FAR_ROWS, MIN_COLS } from './bounds.js';

/** To mark a row as wrapped, vim writes its last character twice. */
const WRAP_MARK_WIDTH = 2;

const TAB_WIDTH = 8;

/** Columns and rows count from 0. */
export class Evidence {
  col = 0;
  row = 0;
  /** The furthest that the current line reaches. */
  private extent = 0;
  private lowestRow = 0;
  /** The row of the last address. Lines that follow it may scroll, so only their number is known. */
  private firstRow = 0;
  /** The widths of the latest lines, by row. */
  private readonly widths = new Uint16Array(FAR_ROWS);

  /** What counts once something is drawn. A probe draws nothing, and a line that did wrap is left upwards. */
  private claimedCols = 0;
  private claimedRows = 0;
  /** The part of `claimedCols` that an address gave. */
  private addressedCols = 0;
  /** The column at which the cursor was put, or -1 if it came to this line in another way. */
  private placedAt = -1;
  /** Whether `row` is a row of the screen, which it is until the screen may have scrolled. */
  private addressed = false;
  /** The current line has shown that it did not wrap. */
  private unwrapped = false;
  /** The spaces that end the line so far, and the width of the piece of text before them. */
  private spaces = 0;
  private beforeSpaces = 0;
  /** The width that the last return gives away, if it turns out to be a shell's. */
  private padded = 0;
  private previousFrameRows = 0;
  alternate = false;
  /** Text has been drawn at an address below the first row, or on the alternate screen. */
  drawsScreen = false;
  private awaitsPager = false;
  /** Bracketed paste is on, as it is while a shell edits a line. */
  editing = false;

  constructor(private readonly bounds: Bounds) {}

  private get size(): Size {
    return this.bounds.size;
  }

  /** The rows of a pager's first page as its prompt is about to be wiped, or 0 if a line may have taken several. */
  get wholePageRows(): number {
    if (!this.endsFirstPage) return 0;
    const { cols } = this.size;
    return this.widths.subarray(this.firstRow, this.row).some((width) => width > cols)
      ? 0
      : this.row - this.firstRow + 1;
  }

  /** A pager fills the screen without addresses, and at the first key wipes its prompt from the last row. */
  private get endsFirstPage(): boolean {
    return this.awaitsPager && this.col === 0 && this.row > this.firstRow && this.claimedCols > 0;
  }

  /** Text of some width, of which the last `spaces` columns are blank. */
  text(width: number, spaces: number): void {
    this.drawsScreen ||= this.alternate || (this.addressed && this.row > 0);
    this.confirm();
    if (spaces < width) this.beforeSpaces = width - spaces;
    this.spaces = spaces < width ? spaces : this.spaces + spaces;
    this.col += width;
    this.extent = Math.max(this.extent, this.col);
    const placedFarRight = this.placedAt >= DEFAULT_SIZE.cols && this.col - this.placedAt > WRAP_MARK_WIDTH;
    if (this.unwrapped || (placedFarRight && !this.editing)) this.bounds.holds(this.extent, 0);
  }

  insert(count: number): void {
    this.confirm();
    this.extent += count;
    if (this.unwrapped) this.bounds.holds(this.extent, 0);
  }

  /** What lies between two clears in a shell may have scrolled, and is no frame. */
  eraseScreen(): void {
    if (!this.alternate) this.previousFrameRows = 0;
  }

  eraseCharacters(count: number): void {
    this.confirm();
    if (this.col <= this.size.cols) this.bounds.holds(this.col + count, 0);
  }

  eraseInLine(): void {
    this.bounds.holds(0, this.claimedRows);
    this.extent = this.col;
    if (this.endsFirstPage) {
      this.bounds.holds(0, this.row - this.firstRow + 1);
      this.awaitsPager = false;
    }
  }

  /** A status line is drawn between saving and restoring the cursor. */
  restore(): void {
    if (this.addressed && this.row + 1 === this.size.rows) this.bounds.holds(this.extent, 0);
    this.forget();
  }

  /** Where the cursor was sent tells nothing, as when it is only to be asked about. */
  forget(): void {
    this.startLine();
    this.claimedRows = 0;
    this.addressed = false;
  }

  tab(): void {
    this.col += TAB_WIDTH - (this.col % TAB_WIDTH);
    this.placedAt = -1;
  }

  carriageReturn(): void {
    if (this.col === 0) return;
    const { col, spaces, beforeSpaces } = this;
    // zsh and fish write a mark and pad it to the width, so that an unfinished line wraps. Then they wipe the mark.
    if (this.padded > 0 && col <= 2) this.bounds.wrapsAt(this.padded);
    const isPadding = beforeSpaces === 1 && spaces >= MIN_COLS && spaces < FAR_COLS;
    this.padded = isPadding ? spaces + 1 : 0;
    // At the margin, a line editor writes one space to force the wrap, and returns.
    const { cols } = this.size;
    const atMargin = this.editing && spaces === 1 ? col > cols : col === cols + 1 && !this.unwrapped;
    if (spaces > 0 && atMargin && !isPadding) this.wrap(col - 1);
    else this.claimedCols = isPadding ? this.padded : col;
    if (isPadding) this.extent = 0;
    this.col = 0;
    this.spaces = 0;
    this.beforeSpaces = 0;
    this.placedAt = -1;
  }

  lineFeed(): void {
    this.bounds.holds(0, this.claimedRows);
    this.widths[this.row % FAR_ROWS] = Math.min(this.extent, FAR_COLS);
    this.row++;
    this.lowestRow = Math.max(this.lowestRow, this.row);
    this.addressed = false;
    this.startLine();
  }

  /** Lines went by that tell nothing. */
  skipLines(count: number): void {
    this.lineFeed();
    this.widths.fill(0);
    this.row += count - 1;
    this.lowestRow = Math.max(this.lowestRow, this.row);
  }

  up(count: number): void {
    const mayHaveWrapped = this.extent > this.size.cols || this.claimedCols > this.size.cols;
    const { col } = this;
    if (count <= this.row && !mayHaveWrapped) {
      this.redraws(this.row - count);
      this.row -= count;
      this.bounds.holds(0, this.lowestRow - this.row + 1);
    }
    this.startLine();
    this.claimedRows = 0;
    this.addressed = false;
    if (!mayHaveWrapped) this.col = col;
  }

  down(count: number): void {
    if (count >= FAR_ROWS) return this.forget();
    const { col } = this;
    this.row += count;
    this.startLine();
    if (col <= this.size.cols) this.col = col;
    if (this.addressed) this.claimedRows = this.row + 1;
  }

  forward(count: number): void {
    // Past the known width, the line may have wrapped, and the cursor be anywhere.
    const from = this.col <= Math.max(this.size.cols, this.claimedCols) ? this.col : 0;
    if (count >= FAR_COLS) return this.forget();
    this.col += count;
    this.claimedCols = Math.max(this.claimedCols, from + count + 1);
    this.placedAt = from + count;
    this.spaces = 0;
  }

  back(count: number): void {
    // Far to the right and then back a little is how to align with a margin that is not known.
    if (this.col > this.extent && this.claimedCols > this.size.cols) return this.forget();
    if (count >= this.col) return this.carriageReturn();
    this.bounds.holds(count, 0);
    this.col -= count;
    this.spaces = 0;
  }

  toColumn(col: number): void {
    if (col === 0) return this.carriageReturn();
    if (col + 1 >= FAR_COLS) return this.forget();
    this.col = col;
    this.claimedCols = col + 1;
    this.placedAt = col;
    this.spaces = 0;
  }

  toRow(row: number): void {
    this.moveTo(row, this.col <= this.size.cols ? this.col : 0);
  }

  moveTo(row: number, col: number): void {
    if (this.addressed && this.placedAt >= 0 && this.col - this.placedAt > WRAP_MARK_WIDTH) {
      // Text that wrapped would now be drawn over, or from the last row would have scrolled the screen.
      const startsNextRow = row === this.row + 1 && col <= this.placedAt;
      const onLastRow = this.row + 1 === this.size.rows && this.alternate;
      if (startsNextRow || onLastRow) this.bounds.holds(this.col, 0);
    }
    if (!this.addressed) this.endFrame(row);
    this.forget();
    if (row + 1 >= FAR_ROWS) return;
    this.row = row;
    this.firstRow = row;
    this.lowestRow = row;
    this.addressed = true;
    this.claimedRows = row + 1;
    this.placedAt = 0;
    this.toColumn(col);
    this.addressedCols = this.claimedCols;
  }

  useAlternate(on: boolean): void {
    this.bounds.holds(0, this.claimedRows);
    this.forget();
    this.alternate = on;
    this.awaitsPager = on;
    this.row = 0;
    this.firstRow = 0;
    this.lowestRow = 0;
    this.previousFrameRows = 0;
  }

  /** A program that draws line by line, and goes home to draw as many again, has room for them all. */
  private endFrame(nextRow: number): void {
    if (this.row > 0) this.awaitsPager = false;
    const rows = nextRow === 0 && this.row > this.firstRow ? this.row - this.firstRow + 1 : 0;
    if (this.alternate || (rows > 0 && rows === this.previousFrameRows)) this.redraws(0);
    if (rows === 0) return;
    if (rows === this.previousFrameRows) this.bounds.holds(0, rows);
    this.previousFrameRows = rows;
  }

  /** The lines from `first` on are drawn again. Two that are as wide as each other were fitted to the screen. */
  private redraws(first: number): void {
    let widest = this.extent;
    for (let row = Math.max(first, this.row - FAR_ROWS); row < this.row; row++) {
      const width = this.widths[row % FAR_ROWS] ?? 0;
      if (width === widest) this.bounds.holds(width, 0);
      widest = Math.max(widest, width);
    }
  }

  /** The line was full at this width, and goes on in the next row. */
  wrap(cols: number): void {
    this.bounds.holds(cols, 0);
    this.extent = 0;
    this.lineFeed();
  }

  private confirm(): void {
    if (this.claimedCols === 0 && this.claimedRows === 0) return;
    this.bounds.holds(this.claimedCols, this.claimedRows);
    this.bounds.reaches(this.addressedCols);
    const wasReturnedTo = this.extent > DEFAULT_SIZE.cols && this.claimedCols >= this.extent;
    if (wasReturnedTo && this.claimedCols < FAR_COLS) this.unwrapped = true;
    this.claimedCols = 0;
    this.claimedRows = 0;
  }

  private startLine(): void {
    this.col = 0;
    this.extent = 0;
    this.claimedCols = 0;
    this.addressedCols = 0;
    this.placedAt = -1;
    this.unwrapped = false;
    this.spaces = 0;
    this.beforeSpaces = 0;
    this.padded = 0;
  }
}
