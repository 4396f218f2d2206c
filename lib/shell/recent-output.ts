import { SEQUENCE } from '../screen/escapes.js';
import type { Micros } from '../stream/time.js';
import type { Point } from './turn.js';

/** How far back the start of a prompt is looked for. */
const REACH = 8 * 1024;

/** What some output prints, without its sequences and controls. */
export const printed = (output: string): string => output.replace(SEQUENCE, '').replace(/[\0-\x1f\x7f]/g, '');

/** The end of the output so far, with its times. */
export class RecentOutput {
  private pieces: (Point & { readonly text: string })[] = [];
  private length = 0;
  /** The time of the latest event. */
  time: Micros = 0;

  add(text: string): void {
    this.pieces.push({ time: this.time, offset: this.length, text });
    const oldest = this.length - 2 * REACH;
    if ((this.pieces[1]?.offset ?? Infinity) < oldest - 2 * REACH) this.pieces.splice(0, this.indexOf(oldest));
    this.length += text.length;
  }

  /** The text between two offsets, or as much of its end as is in reach. */
  between(start: number, end: number): string {
    const from = Math.max(start, end - REACH);
    let text = '';
    for (const piece of this.pieces.slice(this.indexOf(from), this.indexOf(end) + 1))
      text += piece.text.slice(Math.max(0, from - piece.offset), Math.max(0, end - piece.offset));
    return text;
  }

  pointAt(offset: number): Point {
    return { time: offset < this.length ? (this.pieces[this.indexOf(offset)]?.time ?? 0) : this.time, offset };
  }

  private indexOf(offset: number): number {
    return Math.max(
      0,
      this.pieces.findLastIndex((piece) => piece.offset <= offset),
    );
  }
}
