import { SEQUENCE } from '../screen/escapes.js';
import type { Micros } from '../stream/time.js';
import type { Point } from './turn.js';

/** How far back the start of a prompt is looked for. */
const REACH = 8 * 1024;

/** What some output prints, without its sequences and controls. */
export const printed = (output: string): string => output.replace(SEQUENCE, '').replace(/[\0-\x1f\x7f]/g, '');

interface Piece {
  readonly offset: number;
  readonly text: string;
  /** One time, or the time of each of its units. */
  readonly time: Micros | ((index: number) => Micros);
}

/** The end of the output so far, with its times. */
export class RecentOutput {
  private pieces: Piece[] = [];
  private length = 0;
  /** The time of the latest event. */
  time: Micros = 0;

  add(text: string, time: Piece['time'] = this.time): void {
    this.pieces.push({ time, offset: this.length, text });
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
    const time = offset < this.length ? this.timeAt(offset) : this.time;
    return { time, reached: offset > 0 ? this.timeAt(offset - 1) : 0, offset };
  }

  private timeAt(offset: number): Micros {
    const { time = 0, offset: start = 0 } = this.pieces[this.indexOf(offset)] ?? {};
    return typeof time === 'number' ? time : time(Math.max(0, offset - start));
  }

  private indexOf(offset: number): number {
    return Math.max(
      0,
      this.pieces.findLastIndex((piece) => piece.offset <= offset),
    );
  }
}
