import type { Micros } from '../stream/time.js';

/** `DEFAULT_COLOUR`, an index into the 256-colour palette, or `TRUE_COLOUR` + 0xRRGGBB. */
export type Colour = number;

export const DEFAULT_COLOUR: Colour = -1;
export const TRUE_COLOUR = 0x1000000;

/** By their number in `CSI 4 : n m`. */
export const UNDERLINES = ['none', 'single', 'double', 'curly', 'dotted', 'dashed'] as const;

export type CursorShape = 'block' | 'underline' | 'bar';

/** How a cell looks. Equal styles from one screen are usually the same object, but compare them by `key`. */
export interface Style {
  readonly key: string;
  readonly foreground: Colour;
  readonly background: Colour;
  readonly underline: (typeof UNDERLINES)[number];
  readonly underlineColour: Colour;
  readonly bold: boolean;
  readonly faint: boolean;
  readonly italic: boolean;
  readonly blink: boolean;
  readonly inverse: boolean;
  readonly hidden: boolean;
  readonly strike: boolean;
  readonly overline: boolean;
  /** Safe from selective erasing. */
  readonly guarded: boolean;
  /** The address of an OSC 8 link, unchecked. */
  readonly link: string | undefined;
}

/** Gives a style its key, in place of any that it has. */
export function withKey(style: Omit<Style, 'key'>): Style {
  const keyless = { ...style, key: '' };
  return { ...keyless, key: Object.values(keyless).join() };
}

export const PLAIN = withKey({
  foreground: DEFAULT_COLOUR,
  background: DEFAULT_COLOUR,
  underline: 'none',
  underlineColour: DEFAULT_COLOUR,
  bold: false,
  faint: false,
  italic: false,
  blink: false,
  inverse: false,
  hidden: false,
  strike: false,
  overline: false,
  guarded: false,
  link: undefined,
});

/** Whether a space in this style looks different from nothing. */
export const showsWhenBlank = (style: Style): boolean =>
  style.background !== DEFAULT_COLOUR || style.inverse || style.underline !== 'none' || style.strike || style.overline;

/** A style, with all else that decides what the next colour sequence does. */
export interface Pen {
  readonly style: Style;
  /** The pen after the sequence from `start` up to `end` of some output. */
  after(output: string, start: number, end: number): Pen;
}

/** A character, and the columns that it takes. */
export interface Cell {
  readonly text: string;
  readonly column: number;
  readonly width: number;
  readonly style: Style;
}

/** Neighbouring cells of one style. */
export interface Run {
  readonly text: string;
  readonly style: Style;
}

/** A row of the screen, without the blank cells at its end. */
export interface Line {
  readonly text: string;
  /** Present when styles were asked for. It may go on past `text`, through spaces that show. */
  readonly runs?: readonly Run[];
  /** Stands for the runs of many lines that come as one. */
  readonly markup?: string;
  /** Whether the next row goes on with it. If that was asked about, its spaces at the end are kept. */
  readonly continued?: boolean;
  /** When it was last written to, if that was asked about. */
  readonly time?: Micros;
}

/** For each UTF-16 unit of a row's text, from edge to edge. */
export interface RowTrace {
  /** Where in the output the character stood, or -1 for an empty cell and for all but a cell's first unit. */
  readonly origins: readonly number[];
  readonly columns: readonly number[];
}
