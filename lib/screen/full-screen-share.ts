import { MAX_ROWS } from '../stream/limits.js';
import type { Micros } from '../stream/time.js';
import type { Line } from './style.js';

/** "Nearly all" of the time, and of the text. */
const TIME_SHARE = 0.8;
const TEXT_SHARE = 0.9;

export const MOST_LEFT_OUT =
  'nearly all of this recording is in full-screen programs, which the transcript leaves out; add their last screens with --alt-screen';

/** Weighs what full-screen programs showed against the transcript that leaves them out. */
export class FullScreenShare {
  private time: Micros = 0;
  private timeInPrograms: Micros = 0;
  private lines = 0;
  private kept = 0;
  private leftOut = 0;

  advance(time: Micros, inProgram: boolean): void {
    if (inProgram) this.timeInPrograms += time - this.time;
    this.time = time;
  }

  keep({ text }: Line): void {
    if (this.lines > MAX_ROWS) return;
    // It may be many lines in one.
    for (const row of text.match(/[^\n]+/g) ?? ['']) {
      this.lines++;
      this.kept += row.length;
    }
  }

  leaveOut(screen: readonly Line[]): void {
    for (const { text } of screen) this.leftOut += text.length;
  }

  /** A transcript of more than a screenful is of use in itself, however long the programs ran. */
  isNearlyAll(rows: number): boolean {
    if (this.leftOut === 0 || this.lines > rows) return false;
    return this.timeInPrograms > TIME_SHARE * this.time || this.leftOut > TEXT_SHARE * (this.leftOut + this.kept);
  }
}
