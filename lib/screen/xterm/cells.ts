import { MAX_COLS } from '../../stream/limits.js';
import {
  type Cell,
  type Colour,
  DEFAULT_COLOUR,
  type Line,
  PLAIN,
  type Run,
  showsWhenBlank,
  type Style,
  TRUE_COLOUR,
  UNDERLINES,
  withKey,
} from '../style.js';
import { replaceMethod } from './hooks.js';
import { BACKGROUND, type BufferLine, CELL, type Core, EXTENDED, type Extended, FOREGROUND } from './internals.js';

const SPACE = 0x20;
const NARROW = 1 << CELL.widthShift;
const MAX_STYLES = 4096;
const MAX_LINKS = 4096;
const MAX_LINK_LENGTH = 4096;

function colour(word: number): Colour {
  const mode = word & CELL.colourMode;
  if (mode === 0) return DEFAULT_COLOUR;
  return mode === CELL.colourMode ? TRUE_COLOUR + (word & CELL.rgb) : word & 0xff;
}

function decodeStyle(fg: number, bg: number, ext: number, link: string | undefined): Style {
  const underlined = (fg & FOREGROUND.underline) !== 0;
  return withKey({
    foreground: colour(fg),
    background: colour(bg),
    underline: UNDERLINES[underlined ? (ext >>> EXTENDED.underlineShift) & EXTENDED.underlineMask || 1 : 0] ?? 'single',
    // `CSI 59 m` leaves all ones, which would read as white.
    underlineColour: (~ext & CELL.rgb) !== 0 ? colour(ext) : DEFAULT_COLOUR,
    bold: (fg & FOREGROUND.bold) !== 0,
    faint: (bg & BACKGROUND.faint) !== 0,
    italic: (bg & BACKGROUND.italic) !== 0,
    blink: (fg & FOREGROUND.blink) !== 0,
    inverse: (fg & FOREGROUND.inverse) !== 0,
    hidden: (fg & FOREGROUND.hidden) !== 0,
    strike: (fg & FOREGROUND.strike) !== 0,
    overline: (bg & BACKGROUND.overline) !== 0,
    guarded: (bg & BACKGROUND.guarded) !== 0,
    link,
  });
}

const scratch = Buffer.allocUnsafe(MAX_COLS);

/** The text of the cells from `start` up to `end`. An empty cell is a space. */
export function textOfCells(line: BufferLine, start: number, end: number): string {
  const data = line._data;
  // Most text is Latin-1, a byte for each cell.
  let x = start;
  for (let at = x * CELL.words; x < end; at += CELL.words) {
    const code = (data[at] ?? 0) ^ NARROW;
    if (code > 0xff) break;
    scratch[x] = code || SPACE;
    x++;
  }
  let text = scratch.toString('latin1', start, x);
  while (x < end) {
    const content = data[x * CELL.words] ?? 0;
    text +=
      content & CELL.combined ? (line._combined[x] ?? '') : String.fromCodePoint(content & CELL.codePoint || SPACE);
    x += content >>> CELL.widthShift || 1;
  }
  return text;
}

/** How many cells there are up to the last one that is neither empty nor a space. */
function textWidth({ _data: data, length }: BufferLine): number {
  let x = length;
  while (x > 0 && ((data[(x - 1) * CELL.words] ?? 0) & CELL.hasContent & ~SPACE) === 0) x--;
  return x > 0 ? Math.min(length, x - 1 + ((data[(x - 1) * CELL.words] ?? 0) >>> CELL.widthShift || 1)) : 0;
}

/** Whether the cell after a row's text holds a space, and is not merely empty. */
export const endsInSpace = (line: BufferLine): boolean => line._data[textWidth(line) * CELL.words] === (NARROW | SPACE);

/** The width of a row that the next one continues. Its spaces count, but not a last cell that a wide character skipped. */
const continuedWidth = ({ _data: data, length }: BufferLine): number =>
  length - Number(data[(length - 1) * CELL.words] === NARROW);

/** Reads the emulator's packed cells as text and styles. */
export class CellReader {
  private readonly styles = new Map<number | string, Style>();
  private readonly links = new Map<number, string>();
  private lastLink = 0;

  constructor(core: Core) {
    // The emulator ties a link to markers on its lines, which is slow and forgets it before the line can be read.
    replaceMethod(core._oscLinkService, 'registerLink', () => ({ uri }) => {
      if (uri.length > MAX_LINK_LENGTH) return 0;
      if (this.links.get(this.lastLink) !== uri) {
        this.lastLink++;
        this.links.set(this.lastLink, uri);
      }
      this.links.delete(this.lastLink - MAX_LINKS);
      return this.lastLink;
    });
  }

  style(fg: number, bg: number, extended: Extended | undefined): Style {
    if (fg === 0 && bg === 0) return PLAIN;
    const { _ext: ext = 0, _urlId: link = 0 } = bg & BACKGROUND.extended ? (extended ?? {}) : {};
    const key = bg === 0 ? fg : `${fg},${bg},${ext},${link}`;
    let style = this.styles.get(key);
    if (!style) {
      if (this.styles.size >= MAX_STYLES) this.styles.clear();
      style = decodeStyle(fg, bg, ext, this.links.get(link));
      this.styles.set(key, style);
    }
    return style;
  }

  styleAt(line: BufferLine, x: number): Style {
    const bg = line._data[x * CELL.words + 2] ?? 0;
    return this.style(line._data[x * CELL.words + 1] ?? 0, bg, bg === 0 ? undefined : line._extendedAttrs[x]);
  }

  line(line: BufferLine, styled: boolean, continued = false): Line {
    const width = continued ? continuedWidth(line) : textWidth(line);
    const text = textOfCells(line, 0, width);
    return { text, runs: styled ? this.runs(line, width, text) : undefined, continued, time: line.printedAt };
  }

  cells(line: BufferLine): Cell[] {
    const cells: Cell[] = [];
    for (let column = 0; column < line.length;) {
      const width = line.getWidth(column) || 1;
      cells.push({ text: textOfCells(line, column, column + 1), column, width, style: this.styleAt(line, column) });
      column += width;
    }
    return cells;
  }

  private runs(line: BufferLine, width: number, whole: string): Run[] {
    const data = line._data;
    const isPlain = (x: number): boolean => data[x * CELL.words + 1] === 0 && data[x * CELL.words + 2] === 0;
    let end = line.length;
    while (end > width && (isPlain(end - 1) || !showsWhenBlank(this.styleAt(line, end - 1)))) end--;
    const simple = whole.length === end && !/[^ -~]/.test(whole);
    const runs: Run[] = [];
    for (let start = 0, x = 0; start < end; start = x) {
      const style = this.styleAt(line, start);
      const fg = data[start * CELL.words + 1];
      const bg = data[start * CELL.words + 2] ?? 0;
      // Equal words mean an equal style, unless part of it is kept elsewhere.
      const byWords = (bg & BACKGROUND.extended) === 0;
      do x += (data[x * CELL.words] ?? 0) >>> CELL.widthShift || 1;
      while (
        x < end &&
        ((byWords && data[x * CELL.words + 1] === fg && data[x * CELL.words + 2] === bg) ||
          this.styleAt(line, x).key === style.key)
      );
      runs.push({ text: simple ? whole.slice(start, x) : textOfCells(line, start, Math.min(x, end)), style });
    }
    return runs;
  }
}
