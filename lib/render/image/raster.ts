// Draws pictures as pixels. Each different cell is drawn once by the rasteriser, and copied from then on.
import type * as Skia from '@napi-rs/canvas';
import { PLAIN, type Style } from '../../screen/style.js';
import { TermpipeError } from '../../stream/errors.js';
import type { Size } from '../../stream/size.js';
import { coloursOf, rgbOf } from '../theme.js';
import { cellsOf, type Picture, type Row } from './animation.js';
import { decorationOf, shapeOf } from './box-drawing.js';
import { faceOf, type ImageOptions, Layout } from './layout.js';
import { drawFrame } from './raster-frame.js';
import { loadFonts, loadSkia } from './skia.js';

const MAX_PIXELS = 64_000_000;
const MAX_SIDE = 32_000;
const MAX_CACHED_PIXELS = 4_000_000;

/** Few shades of each pair of colours keep a GIF's palette exact. */
const GIF_SHADES = 7;

/** Pixels are RGBA in memory, which makes each 0xAABBGGRR as a number. */
const OPAQUE = 0xff000000;

const pixelOf = (colour: string): number => {
  const rgb = rgbOf(colour);
  return OPAQUE | ((rgb & 0xff) << 16) | (rgb & 0xff00) | (rgb >> 16);
};

function mix(under: number, over: number, alpha: number): number {
  const redBlue = (((under & 0xff00ff) * (256 - alpha) + (over & 0xff00ff) * alpha) >>> 8) & 0xff00ff;
  return OPAQUE | redBlue | ((((under & 0xff00) * (256 - alpha) + (over & 0xff00) * alpha) >>> 8) & 0xff00);
}

export interface Region {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export class Raster {
  readonly layout: Layout;
  readonly pixels: Int32Array;
  private readonly pen: Skia.SKRSContext2D;
  private readonly glyphs = new Map<string, Int32Array>();
  private readonly tiles = new Map<string, Map<string, Int32Array>>();
  private cached = 0;
  private shown: readonly Row[] = [];
  /** The tile that starts in each cell. */
  private readonly placed: (Int32Array | undefined)[];

  private constructor(
    private readonly skia: typeof Skia,
    private readonly families: readonly string[],
    private readonly size: Size,
    private readonly options: ImageOptions & { readonly forGif?: boolean },
  ) {
    const measure = skia.createCanvas(1, 1).getContext('2d');
    measure.font = `100px ${families[0] ?? ''}`;
    const layout = new Layout(size, options, measure.measureText('M').width / 100);
    this.layout = layout;
    const { width, height } = layout;
    if (width * height > MAX_PIXELS || Math.max(width, height) > MAX_SIDE) {
      throw new TermpipeError(`an image of ${width}x${height} pixels is too large; lower --font-size`);
    }
    this.pen = skia.createCanvas(2 * layout.cellWidth, layout.cellHeight).getContext('2d');
    this.pixels = drawFrame(skia, layout, options, families[0] ?? '');
    this.placed = Array<Int32Array>(size.cols * size.rows).fill(this.tile(' ', 1, PLAIN));
  }

  static async open(size: Size, options: ImageOptions & { readonly forGif?: boolean }): Promise<Raster> {
    const skia = await loadSkia();
    return new Raster(skia, loadFonts(skia, options.font), size, options);
  }

  /** Draws what differs from the last picture, and returns a region around that. `changes` gets the same pixels. */
  draw({ rows }: Picture, changes?: Int32Array): Region | undefined {
    const { cellWidth, cellHeight, left, top } = this.layout;
    const { cols } = this.size;
    let first = Infinity;
    let last = -1;
    let least = Infinity;
    let most = -1;
    for (let row = 0; row < this.size.rows; row++) {
      if ((rows[row]?.key ?? '') === (this.shown[row]?.key ?? '')) continue;
      const cells = cellsOf(rows[row]?.runs ?? []);
      for (let column = 0, at = 0, width; column < cols; column += width) {
        const cell = cells[at++];
        width = Math.min(cell?.width ?? 1, cols - column);
        const tile = this.tile(cell?.text ?? ' ', width, cell?.style ?? PLAIN);
        if (this.placed[row * cols + column] === tile) continue;
        this.placed[row * cols + column] = tile;
        if (width > 1) this.placed[row * cols + column + 1] = undefined;
        this.copy(tile, (top + row * cellHeight) * this.layout.width + left + column * cellWidth, changes);
        first = Math.min(first, row);
        last = row;
        least = Math.min(least, column);
        most = Math.max(most, column + width);
      }
    }
    this.shown = rows;
    if (last < 0) return undefined;
    return {
      x: left + least * cellWidth,
      y: top + first * cellHeight,
      width: (most - least) * cellWidth,
      height: (last + 1 - first) * cellHeight,
    };
  }

  png(): Promise<Buffer> {
    const { width, height } = this.layout;
    const canvas = this.skia.createCanvas(width, height);
    canvas
      .getContext('2d')
      .putImageData(new this.skia.ImageData(new Uint8ClampedArray(this.pixels.buffer), width, height), 0, 0);
    return canvas.encode('png');
  }

  private copy(tile: Int32Array, offset: number, changes: Int32Array | undefined): void {
    const { pixels, layout } = this;
    const width = tile.length / layout.cellHeight;
    for (let from = 0, line = offset; from < tile.length; line += layout.width) {
      for (let to = line; to < line + width; to++) {
        const pixel = tile[from++] ?? 0;
        pixels[to] = pixel;
        if (changes) changes[to] = pixel;
      }
    }
  }

  /** A character in white on nothing. An emoji keeps its colours. */
  private glyph(text: string, cells: number, style: Style): Int32Array {
    const key = `${faceOf(style)}${style.underline}${style.strike}${style.overline}${cells}${text}`;
    const known = this.glyphs.get(key);
    if (known) return known;
    const { pen, layout, skia } = this;
    const box = { x: 0, width: cells * layout.cellWidth, height: layout.cellHeight };
    const shape = shapeOf(text, box);
    pen.clearRect(0, 0, pen.canvas.width, box.height);
    Object.assign(pen, {
      fillStyle: '#fff',
      strokeStyle: '#fff',
      lineWidth: shape?.stroke ?? 1,
      globalAlpha: shape?.opacity ?? 1,
    });
    if (shape?.stroke) pen.stroke(new skia.Path2D(shape.path));
    else if (shape) pen.fill(new skia.Path2D(shape.path));
    else {
      pen.font = `${style.italic ? 'italic ' : ''}${style.bold ? 'bold ' : ''}${layout.fontSize}px ${this.families[faceOf(style)] ?? ''}`;
      const { width } = pen.measureText(text);
      pen.fillText(
        text,
        Math.max(0, (box.width - width) / 2),
        layout.baseline,
        ...(width > box.width + 1 ? [box.width] : []),
      );
    }
    pen.globalAlpha = 1;
    pen.fill(new skia.Path2D(decorationOf(style, box)));
    const glyph = new Int32Array(pen.getImageData(0, 0, box.width, box.height).data.slice().buffer);
    this.glyphs.set(key, glyph);
    return glyph;
  }

  private tile(text: string, cells: number, style: Style): Int32Array {
    const known = this.tiles.get(style.key)?.get(text);
    if (known?.length === cells * this.layout.cellWidth * this.layout.cellHeight) return known;
    const colours = coloursOf(style, this.options.theme);
    const ink = pixelOf(colours.text);
    const paper = pixelOf(colours.fill);
    const shades = this.options.forGif ? GIF_SHADES : 255;
    const glyph = this.glyph(style.hidden ? ' ' : text, cells, style);
    const isPicture = glyph.some((pixel) => pixel >>> 24 > 0x80 && (pixel & 0xf0f0f0) !== 0xf0f0f0);
    const tile = glyph.map((pixel) =>
      mix(paper, isPicture ? pixel : ink, Math.round((Math.round(((pixel >>> 24) * shades) / 255) * 256) / shades)),
    );
    this.cached += tile.length;
    if (this.cached > MAX_CACHED_PIXELS) {
      this.tiles.clear();
      this.glyphs.clear();
      this.cached = 0;
    }
    this.tiles.set(style.key, (this.tiles.get(style.key) ?? new Map<string, Int32Array>()).set(text, tile));
    return tile;
  }
}

export async function encodePng(picture: Picture, options: ImageOptions): Promise<Buffer> {
  const raster = await Raster.open(picture.size, options);
  raster.draw(picture);
  return raster.png();
}
