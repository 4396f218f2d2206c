// The rows that `asciiRows` gives, with their styles as tags. It makes no object for a run of text.
import { fills } from './line-rows.js';
import { CR, ERASE, ESCAPE, FIRST_FINAL, LF, SPACE } from './plain-lines.js';
import { type Pen, showsWhenBlank, type Style } from './style.js';

/** A language such as HTML, as far as it is in ASCII. */
export interface Markup {
  /** What goes before and after text in a style. */
  tags(style: Style): readonly [string, string];
  escape(text: string): string;
}

interface Look {
  readonly opening: string;
  readonly open: Buffer;
  readonly close: Buffer;
  readonly showsSpaces: boolean;
}

const lookOf = ([opening, closing]: readonly [string, string], showsSpaces: boolean): Look => ({
  opening,
  open: Buffer.from(opening),
  close: Buffer.from(closing),
  showsSpaces,
});

const UNTAGGED = lookOf(['', ''], false);

export class AsciiMarkup {
  private readonly looks = new WeakMap<Style, Look>();
  private readonly entities: (Buffer | undefined)[];
  private readonly isLiteral: Uint8Array;
  private bytes = Buffer.alloc(0);

  constructor(private readonly markup: Markup) {
    this.entities = Array.from({ length: 128 }, (_, code) => {
      const escaped = markup.escape(String.fromCharCode(code));
      return escaped === String.fromCharCode(code) ? undefined : Buffer.from(escaped);
    });
    this.isLiteral = Uint8Array.from(this.entities, (entity, code) => Number(code >= SPACE && !entity));
  }

  /** Undefined if a background colour may fill cells that hold no text. */
  rows(lines: string, cols: number, first: Pen): string | undefined {
    if (fills(first) || first.style.link !== undefined) return undefined;
    const { entities } = this;
    let pen = first;
    let open = UNTAGGED;
    let length = 0;
    let column = 0;
    // The row so far, without the spaces at its end that do not show.
    let kept = 0;
    let keptOpen = UNTAGGED;
    const input = Buffer.from(lines, 'latin1');
    for (let at = 0; at < input.length;) {
      const code = input[at] ?? 0;
      if (code === ESCAPE) {
        const start = at;
        at += 2;
        while ((input[at] ?? FIRST_FINAL) < FIRST_FINAL) at++;
        if (input[at++] !== ERASE) pen = pen.after(lines, start, at);
        else if (fills(pen)) return undefined;
      } else if (code === CR || column === cols) {
        if (fills(pen)) return undefined;
        length = this.put(keptOpen.close, kept);
        this.bytes[length++] = LF;
        kept = length;
        open = UNTAGGED;
        keptOpen = UNTAGGED;
        column = 0;
        if (code === CR) at += 2;
      } else {
        const wanted = this.lookOf(pen.style);
        if (wanted.opening !== open.opening) length = this.put(wanted.open, this.put(open.close, length));
        open = wanted;
        const start = length;
        const entity = entities[code];
        const count = entity ? 1 : this.copy(input, at, Math.min(input.length, at + cols - column), length);
        length = entity ? this.put(entity, length) : length + count;
        at += count;
        column += count;
        let shown = length;
        if (!open.showsSpaces) while (shown > start && this.bytes[shown - 1] === SPACE) shown--;
        if (shown === start) continue;
        kept = shown;
        keptOpen = open;
      }
    }
    return this.bytes.toString('latin1', 0, length);
  }

  private lookOf(style: Style): Look {
    let look = this.looks.get(style);
    if (!look) {
      look = lookOf(this.markup.tags(style), showsWhenBlank(style));
      this.looks.set(style, look);
    }
    return look;
  }

  /** Copies characters for as long as they stand for themselves, and returns how many. */
  private copy(input: Buffer, start: number, end: number, to: number): number {
    const bytes = this.withRoom(to + end - start);
    const { isLiteral } = this;
    let at = start;
    for (; at < end && isLiteral[input[at] ?? 0] === 1; at++) bytes[to + at - start] = input[at] ?? 0;
    return at - start;
  }

  private put(part: Buffer, at: number): number {
    const bytes = this.withRoom(at + part.length);
    if (part.length > 0) bytes.set(part, at);
    return at + part.length;
  }

  /** It has room for a line feed besides. */
  private withRoom(length: number): Buffer {
    if (length >= this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * length + 1);
    return this.bytes;
  }
}
