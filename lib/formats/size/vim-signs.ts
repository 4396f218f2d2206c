// What vim's drawing tells of the size. It uses the whole screen, and never writes past the edge but to mark a wrap.
import type { Bounds } from './bounds.js';

/** The position and the share of the file. It begins this far from the edge, and on the last row stops one short. */
const RULER = /\d+,\d+(?:-\d+)? +(?:All|Top|Bot|\d+%)$/;
const RULER_WIDTH = 18;

/** A row past the end of the file. */
const FILLER = /^~ +$/;

/** To mark a row as wrapped, vim writes its last character again, or a space if that is not ASCII. */
const WRAP_MARK = /(?:([ -~])\1|[^ -~] )$/;
/** A rule or padding, which looks the same with a mark and without. */
const REPEATED = /(.)\1\1$/;

/** The file's name on the last row, and the character whose width vim asks about. */
const FILE_MESSAGE = /^"[^"]+"/;
const WIDTH_PROBE = '▽';

export class VimSigns {
  /** The end of the largest scroll region, which vim sets to the whole screen as it starts. */
  private rows = 0;
  /** Vim itself writes to the terminal. A multiplexer passes its text on, but lets long rows wrap. */
  private isVim = false;
  /** Vim makes itself known before it draws anything else, and tmux has painted the screen by then. */
  private hasDrawn = false;
  private fillerCols = 0;

  constructor(private readonly bounds: Bounds) {}

  get isWatching(): boolean {
    return this.rows > 0;
  }

  scrollRegion(bottom: number): void {
    this.rows = Math.max(this.rows, bottom);
  }

  leave(): void {
    this.rows = 0;
    this.isVim = false;
    this.hasDrawn = false;
    this.fillerCols = 0;
  }

  erase(): void {
    this.hasDrawn ||= this.isWatching;
  }

  /** A run of text ends before column `end`. It `goesOn` if the cursor is now sent to the start of the next row. */
  run(text: string, row: number, end: number, goesOn: boolean): void {
    const { bounds } = this;
    const onLastRow = row + 1 === this.rows;
    const ruler = RULER.exec(text.slice(-RULER_WIDTH - 1))?.[0].length;
    if (ruler === RULER_WIDTH || (ruler === RULER_WIDTH - 1 && onLastRow)) this.found(end - ruler + RULER_WIDTH);
    if (!this.hasDrawn) this.isVim = text === WIDTH_PROBE || (onLastRow && FILE_MESSAGE.test(text));
    this.hasDrawn = true;
    if (!goesOn) return;
    if (end === text.length && FILLER.test(text)) {
      if (end === this.fillerCols) this.found(end);
      this.fillerCols = end;
    } else if (this.isVim) {
      const tail = text.slice(-3);
      const mayBeMarked = WRAP_MARK.test(tail);
      if (mayBeMarked && !REPEATED.test(tail)) this.found(end - 1);
      else bounds.reaches(mayBeMarked ? end - 1 : end);
    }
  }

  /** A row that is ended by an erase or a line feed is not full. */
  shortRow(end: number, row: number): void {
    if (this.isVim && row + 1 < this.rows) this.bounds.reaches(end);
  }

  private found(cols: number): void {
    this.bounds.wrapsAt(cols);
    this.bounds.endsAt(this.rows);
  }
}
