// The geometry that all images share, in whole pixels.
import type { Style } from '../../screen/style.js';
import { fitWidth } from '../../screen/width.js';
import { printable } from '../../stream/errors.js';
import type { Size } from '../../stream/size.js';
import { blend, type Theme } from '../theme.js';

export interface ImageOptions {
  readonly theme: Theme;
  readonly fontSize?: number;
  /** A font's file, or the name of an installed family. */
  readonly font?: string;
  /** Draw a window with this title. */
  readonly window?: string;
  readonly loop?: boolean;
}

const DEFAULT_FONT_SIZE = 16;

/** By bold + 2 * italic. */
export const FACES = ['', '-Bold', '-Oblique', '-BoldOblique'].map((face) => `DejaVuSansMono${face}.ttf`);

export const faceOf = ({ bold, italic }: Style): number => Number(bold) + 2 * Number(italic);

/** Whether `--font` names a file. */
export const isFontFile = (font: string): boolean => /\/|\.(tt[fc]|otf|woff2?)$/i.test(font);

export class Layout {
  readonly fontSize: number;
  readonly cellWidth: number;
  readonly cellHeight: number;
  readonly baseline: number;
  /** Where the first cell is. */
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** The height of the title bar, or 0. */
  readonly bar: number;
  readonly radius: number;

  /** `advance` is a character's width as a share of the font size. */
  constructor(
    size: Size,
    private readonly options: ImageOptions,
    advance = 0.6,
  ) {
    const fontSize = options.fontSize ?? DEFAULT_FONT_SIZE;
    this.fontSize = fontSize;
    this.cellWidth = Math.max(1, Math.round(fontSize * advance));
    this.cellHeight = Math.round(fontSize * 1.25);
    this.baseline = Math.round(fontSize * 0.96);
    this.bar = options.window === undefined ? 0 : Math.round(fontSize * 2);
    this.radius = this.bar / 4;
    this.left = Math.round(fontSize * 0.75);
    this.top = this.left + this.bar;
    this.width = size.cols * this.cellWidth + 2 * this.left;
    this.height = size.rows * this.cellHeight + this.top + this.left;
  }

  /** What is in the title bar. */
  get window(): {
    fill: string;
    buttons: { x: number; radius: number; colour: string }[];
    title: string;
    colour: string;
    fontSize: number;
  } {
    const { theme, window = '' } = this.options;
    const fontSize = this.fontSize * 0.85;
    const room = Math.floor((this.width - 10 * this.fontSize) / (fontSize * 0.6));
    return {
      fill: blend(theme.background, theme.foreground, 0.12),
      buttons: ['#ff5f57', '#febc2e', '#28c840'].map((colour, at) => ({
        x: this.fontSize * (1.15 + at * 1.25),
        radius: this.fontSize * 0.375,
        colour,
      })),
      title: room > 1 ? fitWidth(printable(window), room) : '',
      colour: blend(theme.background, theme.foreground, 0.8),
      fontSize,
    };
  }
}
