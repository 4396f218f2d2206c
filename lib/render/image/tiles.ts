// Cells in their colours. Each different one is drawn once, and kept.
import type { Style } from '../../screen/style.js';
import { coloursOf, resolveColour, rgbOf, type Theme } from '../theme.js';
import { decorationOf } from './box-drawing.js';
import type { Bitmap, Glyph, Glyphs } from './glyphs.js';
import { faceOf, type Layout } from './layout.js';

const MAX_CACHED_PIXELS = 4_000_000;

/** Few shades of each pair of colours keep a GIF's palette exact. */
const GIF_SHADES = 7;

/** Pixels are RGBA in memory, which makes each 0xAABBGGRR as a number. */
const OPAQUE = 0xff000000;

export const pixelOf = (colour: string): number => {
  const rgb = rgbOf(colour);
  return OPAQUE | ((rgb & 0xff) << 16) | (rgb & 0xff00) | (rgb >> 16);
};

/** `alpha` is from 0 to 256. */
export function mix(under: number, over: number, alpha: number): number {
  const redBlue = (((under & 0xff00ff) * (256 - alpha) + (over & 0xff00ff) * alpha) >>> 8) & 0xff00ff;
  return OPAQUE | redBlue | ((((under & 0xff00) * (256 - alpha) + (over & 0xff00) * alpha) >>> 8) & 0xff00);
}

export interface Tile {
  readonly pixels: Int32Array;
  /** Ink that lies over the cells around. */
  readonly spill?: Bitmap;
}

export class Tiles {
  private readonly drawn = new Map<string, Glyph>();
  private readonly tiles = new Map<string, Map<string, Tile>>();
  private readonly shades: number;
  private cached = 0;

  constructor(
    private readonly glyphs: Glyphs,
    private readonly layout: Layout,
    readonly theme: Theme,
    forGif = false,
  ) {
    this.shades = forGif ? GIF_SHADES : 255;
  }

  get(text: string, cells: number, style: Style): Tile {
    const known = this.tiles.get(style.key)?.get(text);
    if (known?.pixels.length === cells * this.layout.cellWidth * this.layout.cellHeight) return known;
    const tile = this.colour(text, cells, style);
    this.cached += tile.pixels.length + (tile.spill?.pixels.length ?? 0);
    if (this.cached > MAX_CACHED_PIXELS) {
      this.tiles.clear();
      this.drawn.clear();
      this.cached = 0;
    }
    this.tiles.set(style.key, (this.tiles.get(style.key) ?? new Map<string, Tile>()).set(text, tile));
    return tile;
  }

  /** A pixel's opacity as the nearest shade, from 0 to `full`. */
  private shade(pixel: number, full: number): number {
    return Math.round((Math.round(((pixel >>> 24) * this.shades) / 255) * full) / this.shades);
  }

  private remembered(key: string, draw: () => Glyph): Glyph {
    const glyph = this.drawn.get(key) ?? draw();
    this.drawn.set(key, glyph);
    return glyph;
  }

  private colour(text: string, cells: number, style: Style): Tile {
    const colours = coloursOf(style, this.theme);
    const ink = pixelOf(colours.text);
    const paper = pixelOf(colours.fill);
    const shown = style.hidden ? ' ' : text;
    const { inside, outside, inColour } = this.remembered(`${faceOf(style)} ${cells} ${shown}`, () =>
      this.glyphs.draw(shown, cells, style),
    );
    const pixels = inside.map((pixel) => mix(paper, inColour ? pixel : ink, this.shade(pixel, 256)));
    if (!style.hidden && style.underline !== 'none') {
      const colour = pixelOf(resolveColour(style.underlineColour, this.theme) ?? colours.text);
      this.rule(pixels, cells, { ...style, strike: false, overline: false }, colour);
    }
    if (style.strike || style.overline) this.rule(pixels, cells, { ...style, underline: 'none' }, ink);
    if (!outside) return { pixels };
    const spilt = outside.pixels.map((pixel) => (this.shade(pixel, 255) << 24) | ((inColour ? pixel : ink) & ~OPAQUE));
    return { pixels, spill: { ...outside, pixels: spilt } };
  }

  /** Draws a style's lines over a tile. */
  private rule(pixels: Int32Array, cells: number, style: Style, colour: number): void {
    const { inside } = this.remembered(`${style.underline} ${style.strike} ${style.overline} ${cells}`, () => {
      const path = decorationOf(style, { x: 0, width: cells * this.layout.cellWidth, height: this.layout.cellHeight });
      return { inside: this.glyphs.path({ path }, cells), inColour: false };
    });
    pixels.set(pixels.map((pixel, at) => mix(pixel, colour, this.shade(inside[at] ?? 0, 256))));
  }
}
