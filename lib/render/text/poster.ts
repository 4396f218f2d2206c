// The picture that a player shows before it is started: by default the fullest screen that stood still.
import { Screen } from '../../screen/screen.js';
import { PLAIN } from '../../screen/style.js';
import type { Event } from '../../stream/event.js';
import { MIB } from '../../stream/limits.js';
import type { Size } from '../../stream/size.js';
import { type Micros, MILLISECOND } from '../../stream/time.js';

/** A screen that lasts less than this may be half drawn. */
const SETTLED = 250 * MILLISECOND;
const UNSETTLED_WEIGHT = 0.25;

/** A coloured blank shows less than a character. */
const BLANK_WEIGHT = 0.1;

/** A long recording is not worth emulating once more to its end. */
const MAX_OUTPUT = 2 * MIB;

function inkOf(screen: Screen): number {
  let ink = 0;
  for (const { text, style } of screen.lines(true).flatMap(({ runs = [] }) => runs)) {
    const characters = text.replaceAll(' ', '').length;
    ink += characters + (style === PLAIN ? 0 : BLANK_WEIGHT * (text.length - characters));
  }
  return ink;
}

export interface Poster {
  readonly size: Size;
  /** Output that draws it on a blank terminal. */
  readonly text: string;
}

function posterOf(screen: Screen): Poster {
  const { size } = screen;
  const paintRow = (row: number): string => `\x1b[${row + 1}H${screen.paintCells(row, 0, size.cols)}\x1b[m`;
  return { size, text: `\x1b[?25l${Array.from({ length: size.rows }, (_, row) => paintRow(row)).join('')}` };
}

export class PosterFinder {
  private readonly screen: Screen;
  private poster: Poster | undefined;
  private score = 0;
  private changed: Micros = 0;
  private looked: Micros = 0;
  private output = 0;
  private done = false;

  /** Unless it `chooses`, the poster is the screen when `end` is first called. */
  constructor(
    size: Size,
    private readonly chooses: boolean,
  ) {
    this.screen = new Screen(size);
  }

  event(event: Event): void {
    const { code, time } = event;
    if (this.done || (code !== 'o' && code !== 'r')) return;
    if (time - this.changed >= SETTLED) this.look(1);
    else if (time > this.changed && time - this.looked >= SETTLED) this.look(UNSETTLED_WEIGHT);
    this.done = this.output > MAX_OUTPUT && this.poster !== undefined;
    this.screen.apply(event);
    this.changed = time;
    this.output += event.text.length;
  }

  /** Undefined if there was nothing to choose from. */
  end(): Poster | undefined {
    if (this.done) return this.poster;
    if (this.chooses) this.look(1);
    else this.poster = posterOf(this.screen);
    this.done = true;
    return this.poster;
  }

  private look(weight: number): void {
    if (!this.chooses) return;
    this.looked = this.changed;
    const score = weight * inkOf(this.screen);
    if (score <= this.score) return;
    this.score = score;
    this.poster = posterOf(this.screen);
  }
}
