// Which characters of one direction's traffic are to be masked, by their origins.
import { widthOf } from '../screen/width.js';
import type { Secret } from './secret.js';

export interface Mark {
  /** Undefined while the character may yet turn out to be harmless. */
  readonly secret: Secret | undefined;
  /** Whether it starts a place. */
  readonly first: boolean;
  /** What to show instead of stars. */
  readonly substitute?: string;
}

const PAGE = 256;

/** Marks are kept for a while after their text has gone out, to tell a star on the screen from a character that got out. */
const KEPT_PAGES = 1024;

/** Stars for printable text, as wide as it is. */
export const stars = (text: string): string =>
  text.replace(/[^\x00-\x1f]+/g, (run) => '*'.repeat(widthOf(run.toWellFormed())));

export class Marks {
  /** How much of the traffic has gone out, and can no longer be changed. */
  released = 0;
  /** How many places have been changed. */
  count = 0;
  private readonly pages = new Map<number, (Mark | undefined)[]>();
  private readonly additions = new Map<number, string>();
  private highest = -1;
  /** Whether the last character that went out was masked. */
  private masking = false;

  /** With a `replacement`, that stands for each place instead of stars. */
  constructor(readonly replacement?: string) {}

  get(origin: number): Mark | undefined {
    return this.pages.get(Math.floor(origin / PAGE))?.[origin % PAGE];
  }

  set(origin: number, mark: Mark | undefined): void {
    const number = Math.floor(origin / PAGE);
    const page = this.pages.get(number) ?? new Array<Mark | undefined>(PAGE);
    page[origin % PAGE] = mark;
    this.pages.set(number, page);
    this.highest = Math.max(this.highest, origin);
  }

  /** Adds text to the traffic, just before `origin`. */
  add(origin: number, text: string): void {
    this.additions.set(origin, text);
    this.highest = Math.max(this.highest, origin);
  }

  /** Whether anything that has not gone out is to change. */
  get pending(): boolean {
    return this.highest >= this.released;
  }

  /** Lets traffic go out in which nothing is to change. */
  skipTo(origin: number): void {
    this.released = origin;
    this.masking = false;
  }

  /** The next piece of the traffic, masked. */
  release(piece: string): string {
    const start = this.released;
    this.released += piece.length;
    if (piece === '' || !this.touches(start, this.released)) {
      this.masking &&= piece === '';
      return piece;
    }
    let result = '';
    let origin = start;
    for (const character of piece) {
      result += this.shown(character, this.get(origin));
      origin += character.length;
      result += this.additions.get(origin) ?? '';
      this.additions.delete(origin);
    }
    this.forget();
    return result;
  }

  private touches(start: number, end: number): boolean {
    for (let page = Math.floor(start / PAGE); page * PAGE < end; page++) if (this.pages.has(page)) return true;
    return this.additions.size > 0;
  }

  private shown(character: string, mark: Mark | undefined): string {
    if (mark?.first) this.count++;
    const combines = this.masking && character >= '\u0300' && widthOf(character.toWellFormed()) === 0;
    this.masking = mark !== undefined || combines;
    if (!mark) return combines ? '' : character;
    if (mark.substitute !== undefined) return mark.substitute;
    if (this.replacement === undefined) return stars(character);
    return mark.first ? this.replacement : '';
  }

  private forget(): void {
    for (const page of this.pages.keys()) {
      if (this.pages.size <= KEPT_PAGES || (page + 1) * PAGE > this.released) return;
      this.pages.delete(page);
    }
  }
}
