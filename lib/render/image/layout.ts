// The geometry that all images share, in whole pixels.
import type { Style } from '../../screen/style.js';
import { fitWidth } from '../../screen/width.js';
import { printable, TermpipeError, type Warn } from '../../stream/errors.js';
import { MAX_FONT_SIZE, MIN_FONT_SIZE } from '../../stream/limits.js';
import type { Size } from '../../stream/size.js';
import { blend, type Theme } from '../theme.js';
import type { MarginFill } from './margin-fill.js';

/** Lengths are pixels. */
export interface Geometry {
  readonly fontSize?: number;
  /** A row's height as a multiple of the font size. */
  readonly lineHeight?: number;
  /** Added to each cell's width. */
  readonly letterSpacing?: number;
  /** Between the cells and the terminal's edge. */
  readonly padding?: number;
  /** Between the terminal's edge and the image's. */
  readonly margin?: number;
  /** Of the terminal's corners. */
  readonly radius?: number;
  readonly shadow?: boolean;
  /** Of the whole image. Without `fontSize`, the text is as large as fits. */
  readonly size?: { readonly width: number; readonly height: number };
  /** In place of what the font, the line height and the letter spacing give. */
  readonly cell?: { readonly width: number; readonly height: number };
  /** In place of a window's title bar. */
  readonly plainBar?: PlainBar;
}

/** A bar with three buttons and no title, in the terminal's own colour. */
export interface PlainBar {
  readonly height: number;
  /** Outlines in place of coloured discs. */
  readonly rings: boolean;
  readonly atRight: boolean;
}

interface Disc {
  readonly x: number;
  readonly radius: number;
  readonly colour: string;
}

export interface ImageOptions extends Geometry {
  readonly theme: Theme;
  /** A font's file, or the name of an installed family. */
  readonly font?: string;
  /** Draw a window with this title. */
  readonly window?: string;
  /** What lies behind the terminal; by default nothing. */
  readonly marginFill?: MarginFill;
  readonly loop?: boolean;
  readonly warn?: Warn;
}

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const DEFAULT_FONT_SIZE = 16;
const DEFAULT_LINE_HEIGHT = 1.25;
const BUTTON_COLOURS = ['#ff5f57', '#febc2e', '#28c840'];

export const faceOf = ({ bold, italic }: Style): number => Number(bold) + 2 * Number(italic);

/** How many columns a window needs for its buttons, and for a title of so many columns between two such spaces. */
export const windowColumns = (title: number): number => (title === 0 ? 8 : 18 + Math.ceil(title * 0.9));

/** The lengths that follow from a font size, with the least width and height of the image. */
function measure({ cols, rows }: Size, options: ImageOptions, advance: number, fontSize: number) {
  const cellWidth = options.cell?.width ?? Math.max(1, Math.round(fontSize * advance) + (options.letterSpacing ?? 0));
  const cellHeight = options.cell?.height ?? Math.round(fontSize * (options.lineHeight ?? DEFAULT_LINE_HEIGHT));
  const bar = options.plainBar?.height ?? (options.window === undefined ? 0 : Math.round(fontSize * 2));
  const padding = options.padding ?? Math.round(fontSize * 0.75);
  const margin = options.margin ?? (options.shadow ? Math.round(fontSize * 2.5) : 0);
  const width = cols * cellWidth + 2 * (padding + margin);
  const height = rows * cellHeight + bar + 2 * (padding + margin);
  return { fontSize, cellWidth, cellHeight, bar, padding, margin, width, height };
}

function fit(size: Size, options: ImageOptions, advance: number): ReturnType<typeof measure> {
  if (!options.size) return measure(size, options, advance, options.fontSize ?? DEFAULT_FONT_SIZE);
  const { width, height } = options.size;
  for (let fontSize = options.fontSize ?? MAX_FONT_SIZE; ; fontSize--) {
    const least = measure(size, options, advance, fontSize);
    if (least.width <= width && least.height <= height) return least;
    if (options.fontSize === undefined && fontSize > MIN_FONT_SIZE) continue;
    const advice = options.fontSize === undefined ? 'less --padding or --margin' : 'no --font-size';
    throw new TermpipeError(
      `${size.cols}x${size.rows} cells do not fit in ${width}x${height} pixels: at font size ${fontSize} they need ${least.width}x${least.height}; give a larger --size, or ${advice}`,
    );
  }
}

export class Layout {
  readonly fontSize: number;
  readonly cellWidth: number;
  readonly cellHeight: number;
  /** From a cell's top. */
  readonly baseline: number;
  /** Where the first cell is in the image. */
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** The terminal within the margin: its title bar, padding and cells. */
  readonly box: Box;
  /** The height of the title bar, or 0. */
  readonly bar: number;
  readonly radius: number;

  /** `advance` is a character's width as a share of the font size. */
  constructor(
    size: Size,
    private readonly options: ImageOptions,
    advance = 0.6,
  ) {
    const least = fit(size, options, advance);
    const { fontSize, margin } = least;
    const { width, height } = options.size ?? least;
    this.fontSize = fontSize;
    this.cellWidth = least.cellWidth;
    this.cellHeight = least.cellHeight;
    const leading = least.cellHeight - Math.round(fontSize * DEFAULT_LINE_HEIGHT);
    this.baseline = Math.round(fontSize * 0.96) + Math.round(leading / 2);
    this.bar = least.bar;
    this.width = width;
    this.height = height;
    this.box = { x: margin, y: margin, width: width - 2 * margin, height: height - 2 * margin };
    this.radius = Math.min(options.radius ?? this.bar / 4, this.box.width / 2, this.box.height / 2);
    this.left = margin + least.padding + Math.floor((width - least.width) / 2);
    this.top = margin + least.bar + least.padding + Math.floor((height - least.height) / 2);
  }

  /** `blur` is a standard deviation. The shadow fades out within the margin. */
  get shadow(): { blur: number; drop: number; opacity: number } | undefined {
    const blur = Math.min(this.box.x / 3.5, this.fontSize * 1.5);
    return this.options.shadow && blur > 0 ? { blur, drop: blur * 0.7, opacity: 0.5 } : undefined;
  }

  /** What is in the title bar. Places are the image's. */
  get window(): {
    fill: string;
    buttons: Disc[];
    title: string;
    colour: string;
    fontSize: number;
  } {
    const { theme, window = '', plainBar } = this.options;
    const fontSize = this.fontSize * 0.85;
    const room = Math.floor((this.box.width - 10 * this.fontSize) / (fontSize * 0.6));
    return {
      fill: plainBar ? theme.background : blend(theme.background, theme.foreground, 0.12),
      buttons: plainBar ? this.plainButtons(plainBar) : this.titleButtons(),
      title: room > 1 ? fitWidth(printable(window), room) : '',
      colour: blend(theme.background, theme.foreground, 0.8),
      fontSize,
    };
  }

  private titleButtons(): Disc[] {
    return BUTTON_COLOURS.map((colour, at) => ({
      x: this.box.x + Math.max(0, this.radius / 2 - this.fontSize / 2) + this.fontSize * (1.15 + at * 1.25),
      radius: this.fontSize * 0.375,
      colour,
    }));
  }

  private plainButtons({ height, rings, atRight }: PlainBar): Disc[] {
    const { box, options } = this;
    const { background, foreground } = options.theme;
    return BUTTON_COLOURS.flatMap((colour, at) => {
      const fromEdge = height * (0.6 + at * 0.55);
      const x = atRight ? box.x + box.width - fromEdge : box.x + fromEdge;
      if (!rings) return [{ x, radius: height / 6, colour }];
      return [
        { x, radius: height / 5, colour: blend(background, foreground, 0.3) },
        { x, radius: height / 7, colour: background },
      ];
    });
  }
}
