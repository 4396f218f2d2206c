// Takes pictures of a screen, with its cursor and in the colours that the program has set.
import { cellsOf } from '../../screen/clusters.js';
import type { Screen } from '../../screen/screen.js';
import { type Cell, type Colour, DEFAULT_COLOUR, PLAIN, type Run, type Style, withKey } from '../../screen/style.js';
import { widthOf } from '../../screen/width.js';
import { sameSize, type Size } from '../../stream/size.js';
import { ProgramColours } from './program-colours.js';

export interface Picture {
  readonly size: Size;
  readonly rows: readonly Row[];
  /** Drawn over the rows. A block cursor is not here, but among its row's runs. */
  readonly cursor?: ThinCursor;
  /** A true colour for all that no run covers, if the program has changed it from the theme's. */
  readonly background?: Colour;
}

/** A bar at the left of a character, or a line under it. */
export interface ThinCursor {
  readonly shape: 'bar' | 'underline';
  readonly row: number;
  readonly column: number;
  /** The columns of the character that it is on. */
  readonly width: number;
  /** A true colour, or `DEFAULT_COLOUR` for the theme's foreground. */
  readonly colour: Colour;
}

/** A row's runs, a block cursor among them. Equal rows have equal keys. */
export interface Row {
  readonly key: string;
  readonly runs: readonly Run[];
}

export interface PictureOptions {
  /** False hides the cursor. */
  readonly cursor?: boolean;
  /** A true colour, which the cursor has until the program sets one. */
  readonly cursorColour?: Colour;
  /** Bold text in one of the first eight colours gets the bright one. */
  readonly boldIsBright?: boolean;
}

/** How many colours have a bright twin, which is as many places on. */
const DIM_COLOURS = 8;

export const rowOf = (runs: readonly Run[]): Row => ({
  runs,
  key: runs.map(({ text, style }) => `${style === PLAIN ? '' : style.key}\0${text}\0`).join(''),
});

export const samePicture = (a: Picture, b: Picture): boolean =>
  sameSize(a.size, b.size) &&
  a.background === b.background &&
  a.rows.every(({ key }, row) => key === b.rows[row]?.key) &&
  JSON.stringify(a.cursor) === JSON.stringify(b.cursor);

const covers = ({ column, width }: Cell, at: number): boolean => at >= column && at < column + width;

const brightened = (style: Style): Style =>
  style.bold && style.foreground !== DEFAULT_COLOUR && style.foreground < DIM_COLOURS
    ? { ...style, foreground: style.foreground + DIM_COLOURS }
    : style;

/** Make it before the screen gets any output. */
export class Camera {
  private readonly colours: ProgramColours;

  constructor(
    private readonly screen: Screen,
    private readonly options: PictureOptions,
  ) {
    this.colours = new ProgramColours(screen);
  }

  take(withCursor = this.options.cursor !== false): Picture {
    const { size, cursor, cursorShape } = this.screen;
    const shape = cursor.visible && withCursor ? cursorShape : undefined;
    const rows = this.screen.lines(true).map(({ runs = [] }, row) => {
      const shown = this.recoloured(runs);
      return rowOf(shape === 'block' && row === cursor.row ? this.withBlock(shown, cursor.column) : shown);
    });
    return {
      size,
      rows,
      cursor: shape && shape !== 'block' ? this.thinCursor(shape, rows[cursor.row]?.runs ?? []) : undefined,
      background: this.colours.get('background'),
    };
  }

  /** Runs as they look now, whenever they were printed. */
  recoloured(runs: readonly Run[]): readonly Run[] {
    if (!this.colours.changed && !this.options.boldIsBright) return runs;
    return runs.map(({ text, style }) => ({ text, style: this.shownStyle(style) }));
  }

  private get cursorColour(): Colour | undefined {
    return this.colours.get('cursor') ?? this.options.cursorColour;
  }

  private shownStyle(style: Style): Style {
    const shown = { ...style, ...this.colours.of(this.options.boldIsBright ? brightened(style) : style) };
    const same =
      shown.foreground === style.foreground &&
      shown.background === style.background &&
      shown.underlineColour === style.underlineColour;
    return same ? style : withKey(shown);
  }

  private thinCursor(shape: ThinCursor['shape'], runs: readonly Run[]): ThinCursor {
    const { row, column: at } = this.screen.cursor;
    const { column = at, width = 1 } = cellsOf(runs).find((cell) => covers(cell, at)) ?? {};
    const colour = this.cursorColour ?? this.colours.get('foreground') ?? DEFAULT_COLOUR;
    return { shape, row, column, width, colour };
  }

  /** A block is its cell inverted, unless the cursor has a colour of its own. */
  private blockStyle(style: Style): Style {
    const colour = this.cursorColour;
    if (colour === undefined) return { ...style, inverse: !style.inverse, key: `${style.key},cursor` };
    return withKey({ ...style, inverse: true, foreground: colour });
  }

  private withBlock(runs: readonly Run[], at: number): Run[] {
    const missing = at + 1 - runs.reduce((sum, { text }) => sum + widthOf(text), 0);
    const padding = { text: ' '.repeat(Math.max(0, missing)), style: this.shownStyle(PLAIN) };
    const result: { text: string; style: Style }[] = [];
    for (const cell of cellsOf([...runs, padding])) {
      const style = covers(cell, at) ? this.blockStyle(cell.style) : cell.style;
      const last = result.at(-1);
      if (last?.style === style) last.text += cell.text;
      else result.push({ text: cell.text, style });
    }
    return result;
  }
}
