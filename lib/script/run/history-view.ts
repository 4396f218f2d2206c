// Shows the lines that have scrolled off, as a terminal does when its scroll bar is moved. The program knows nothing of it.
import { CSI } from '../../screen/escapes.js';
import { moveTo } from '../../screen/paint.js';
import type { Screen } from '../../screen/screen.js';
import { penSequence } from '../../screen/sgr.js';
import { PLAIN } from '../../screen/style.js';

/** As many as xterm.js keeps. */
const MAX_LINES = 1000;

/** It is drawn on the alternate screen, which leaves the program's screen and the transcript as they are. */
const OPEN = `${CSI}?1049h${CSI}?25l`;
const CLOSE = `${CSI}?1049l`;

const paintRow = (screen: Screen, row: number): string =>
  screen.paintCells(row, 0, screen.size.cols) + penSequence(PLAIN);

export class HistoryView {
  private lines: string[] = [];
  /** By how many lines the view is moved up. */
  private offset = 0;
  /** Output that takes the view off the recorded screen. Empty if it is not there. */
  private closing = '';

  /** The row is about to scroll off. A view that is moved up stays on its text. */
  keep(screen: Screen, row: number): void {
    if (screen.onAlternate || row > 0) return;
    this.lines.push(paintRow(screen, row));
    if (this.lines.length > MAX_LINES) this.lines.shift();
    if (this.offset > 0) this.move(1);
  }

  forget(): void {
    this.lines = [];
    this.offset = 0;
  }

  move(up: number): void {
    this.offset = Math.max(0, Math.min(this.offset + up, this.lines.length));
  }

  /** Output that draws the view over the screen. Empty at the bottom. */
  drawing(screen: Screen): string {
    const { lines, offset } = this;
    if (offset === 0 || screen.onAlternate || screen.unfinished !== '') return '';
    const rows = Array.from({ length: screen.size.rows }, (_, row) => {
      const painted = row < offset ? (lines.at(row - offset) ?? '') : paintRow(screen, row - offset);
      return moveTo(0, row) + painted;
    });
    return `${OPEN}${penSequence(PLAIN)}${CSI}2J${rows.join('')}`;
  }

  /** As `drawing`, for the recording itself. */
  open(screen: Screen): string {
    const drawing = this.drawing(screen);
    this.closing = drawing && `${CLOSE}${screen.cursor.visible ? `${CSI}?25h` : ''}`;
    return drawing;
  }

  close(): string {
    const { closing } = this;
    this.closing = '';
    return closing;
  }
}
