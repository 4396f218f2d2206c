// Draws pictures as pixels. Cells are copied from tiles; then what is not bound to one cell is laid over them.
import type * as Skia from '@napi-rs/canvas';
import { type Colour, DEFAULT_COLOUR, PLAIN } from '../../screen/style.js';
import { TermpipeError } from '../../stream/errors.js';
import type { Size } from '../../stream/size.js';
import { missingMessage } from '../fonts/missing.js';
import { resolveColour } from '../theme.js';
import { cellsOf, type Picture, type Row, type ThinCursor } from './animation.js';
import { FontStack } from './font-stack.js';
import { type Bitmap, Glyphs } from './glyphs.js';
import { type ImageOptions, Layout } from './layout.js';
import { cutCorners, drawFrame } from './raster-frame.js';
import { loadSkia } from './skia.js';
import { mix, pixelOf, type Tile, Tiles } from './tiles.js';

const MAX_PIXELS = 64_000_000;
const MAX_SIDE = 32_000;

export interface Region {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

function around(regions: readonly Region[]): Region {
  const left = regions.reduce((least, { x }) => Math.min(least, x), Infinity);
  const top = regions.reduce((least, { y }) => Math.min(least, y), Infinity);
  const right = regions.reduce((most, { x, width }) => Math.max(most, x + width), 0);
  const bottom = regions.reduce((most, { y, height }) => Math.max(most, y + height), 0);
  return { x: left, y: top, width: right - left, height: bottom - top };
}

type RasterOptions = ImageOptions & { readonly forGif?: boolean };

export class Raster {
  readonly layout: Layout;
  readonly pixels: Int32Array;
  private readonly fonts: FontStack;
  private readonly glyphs: Glyphs;
  private tiles: Tiles;
  private shown: readonly Row[] = [];
  private shownBackground: Colour | undefined;
  /** The tile that starts in each cell. */
  private readonly placed: (Tile | undefined)[];
  /** Ink over the tiles, by the number of the cell that it spills from. The cursor's number is past all cells. */
  private readonly overlays = new Map<number, Bitmap>();
  /** Each place that an overlay has changed, followed by the pixel that was there. */
  private covered: number[] = [];
  /** The frame's pixels where its round corners cut into the cells, by their places. */
  private corners = new Map<number, number>();
  private changed: { -readonly [Key in keyof Region]: number }[] = [];

  private constructor(
    private readonly skia: typeof Skia,
    private readonly size: Size,
    private readonly options: RasterOptions,
  ) {
    this.fonts = new FontStack(skia, options.font);
    const measure = skia.createCanvas(1, 1).getContext('2d');
    measure.font = `100px ${this.fonts.forCell('M')}`;
    const layout = new Layout(size, options, measure.measureText('M').width / 100);
    this.layout = layout;
    const { width, height } = layout;
    if (width * height > MAX_PIXELS || Math.max(width, height) > MAX_SIDE) {
      throw new TermpipeError(`an image of ${width}x${height} pixels is too large; lower --font-size`);
    }
    this.glyphs = new Glyphs(skia, this.fonts, layout);
    this.tiles = new Tiles(this.glyphs, layout, options.theme, options.forGif);
    this.pixels = this.frame();
    this.placed = Array<Tile>(size.cols * size.rows).fill(this.tiles.get(' ', 1, PLAIN));
  }

  static async open(size: Size, options: RasterOptions): Promise<Raster> {
    return new Raster(await loadSkia(), size, options);
  }

  /** The pixel of an empty cell. */
  get background(): number {
    return pixelOf(this.tiles.theme.background);
  }

  /** Just what the last `draw` has drawn. They may overlap. */
  get patches(): readonly Region[] {
    return this.changed;
  }

  /** Draws what differs from the last picture, and returns a region around that. */
  draw({ rows, cursor, background }: Picture): Region | undefined {
    this.changed = [];
    this.liftOverlays();
    if (background !== this.shownBackground) this.clear(background);
    for (let row = 0; row < this.size.rows; row++) {
      if ((rows[row]?.key ?? '') !== (this.shown[row]?.key ?? '')) this.drawRow(row, rows[row]);
    }
    this.shown = rows;
    this.setCursor(cursor);
    this.layOverlays();
    for (const [at, pixel] of this.corners) this.pixels[at] = pixel;
    return this.changed.length > 0 ? around(this.changed) : undefined;
  }

  /** Call it after the last picture, for one warning about all the characters that no font has. */
  reportMissing(): void {
    if (this.fonts.missing.size > 0) this.options.warn?.(missingMessage(this.fonts.missing));
  }

  png(pixels = this.pixels): Promise<Buffer> {
    const { width, height } = this.layout;
    const canvas = this.skia.createCanvas(width, height);
    canvas
      .getContext('2d')
      .putImageData(new this.skia.ImageData(new Uint8ClampedArray(pixels.buffer), width, height), 0, 0);
    return canvas.encode('png');
  }

  private frame(): Int32Array {
    const { skia, layout, options } = this;
    const title = this.fonts.forLine(layout.window.title);
    const pixels = drawFrame(skia, layout, { ...options, theme: this.tiles.theme }, title);
    this.corners = new Map(cutCorners(layout, options).map((at) => [at, pixels[at] ?? 0]));
    return pixels;
  }

  /** Starts again from an empty screen in another colour. */
  private clear(background: Colour | undefined): void {
    const { theme, forGif } = this.options;
    const fill = resolveColour(background ?? DEFAULT_COLOUR, theme) ?? theme.background;
    this.tiles = new Tiles(this.glyphs, this.layout, { ...theme, background: fill }, forGif);
    this.pixels.set(this.frame());
    this.include(0, 0, this.layout.width, this.layout.height);
    this.placed.fill(this.tiles.get(' ', 1, PLAIN));
    this.overlays.clear();
    this.shown = [];
    this.shownBackground = background;
  }

  private include(x: number, y: number, width: number, height: number): void {
    const last = this.changed.at(-1);
    if (last?.y === y && last.height === height && last.x + last.width === x) last.width += width;
    else this.changed.push({ x, y, width, height });
  }

  private drawRow(row: number, content: Row | undefined): void {
    const { placed, layout } = this;
    const { cols } = this.size;
    const cells = cellsOf(content?.runs ?? []);
    const y = layout.top + row * layout.cellHeight;
    for (let column = 0, at = 0, width; column < cols; column += width) {
      const cell = cells[at++];
      width = Math.min(cell?.width ?? 1, cols - column);
      const tile = this.tiles.get(cell?.text ?? ' ', width, cell?.style ?? PLAIN);
      const first = row * cols + column;
      if (placed[first] === tile) continue;
      for (let number = first; number < first + width; number++) {
        if (placed[number]?.spill) this.setOverlay(number, undefined);
        placed[number] = undefined;
      }
      placed[first] = tile;
      const x = layout.left + column * layout.cellWidth;
      this.copy(tile.pixels, x, y);
      if (tile.spill) this.setOverlay(first, { ...tile.spill, x: x + tile.spill.x, y: y + tile.spill.y });
    }
  }

  private copy(tile: Int32Array, x: number, y: number): void {
    const { pixels } = this;
    const { cellHeight, width: stride } = this.layout;
    const width = (tile.length / cellHeight) | 0;
    for (let from = 0, line = y * stride + x; from < tile.length; line += stride)
      for (let to = line; to < line + width; to++) pixels[to] = tile[from++] ?? 0;
    this.include(x, y, width, cellHeight);
  }

  private setCursor(cursor: ThinCursor | undefined): void {
    const number = this.placed.length;
    const next = cursor && this.cursorBitmap(cursor);
    const look = (bitmap?: Bitmap): string => [bitmap?.x, bitmap?.y, bitmap?.width, bitmap?.pixels[0]].join();
    if (look(next) !== look(this.overlays.get(number))) this.setOverlay(number, next);
  }

  private cursorBitmap({ shape, row, column, width: cells, colour }: ThinCursor): Bitmap {
    const { left, top, cellWidth, cellHeight, fontSize } = this.layout;
    const { theme } = this.tiles;
    const thickness = Math.max(1, Math.round(fontSize / 8));
    const width = shape === 'bar' ? thickness : cells * cellWidth;
    const height = shape === 'bar' ? cellHeight : thickness;
    const pixels = new Int32Array(width * height).fill(pixelOf(resolveColour(colour, theme) ?? theme.foreground));
    return { x: left + column * cellWidth, y: top + (row + 1) * cellHeight - height, width, height, pixels };
  }

  /** What the old overlay and the new one cover counts as changed. */
  private setOverlay(number: number, overlay: Bitmap | undefined): void {
    const { width } = this.layout;
    const mark = (at: number): void => this.include(at % width, Math.floor(at / width), 1, 1);
    for (const bitmap of [this.overlays.get(number), overlay]) if (bitmap) this.eachPixel(bitmap, mark);
    if (overlay) this.overlays.set(number, overlay);
    else this.overlays.delete(number);
  }

  /** Visits the ink of an overlay that falls on the terminal. */
  private eachPixel({ x, y, width, height, pixels }: Bitmap, visit: (at: number, pixel: number) => void): void {
    const { box, bar, width: stride } = this.layout;
    const right = Math.min(x + width, box.x + box.width);
    const bottom = Math.min(y + height, box.y + box.height);
    for (let row = Math.max(y, box.y + bar); row < bottom; row++) {
      for (let column = Math.max(x, box.x); column < right; column++) {
        const pixel = pixels[(row - y) * width + column - x] ?? 0;
        if (pixel >>> 24 > 0) visit(row * stride + column, pixel);
      }
    }
  }

  private liftOverlays(): void {
    const { pixels, covered } = this;
    for (let at = covered.length - 2; at >= 0; at -= 2) pixels[covered[at] ?? 0] = covered[at + 1] ?? 0;
    this.covered = [];
  }

  /** In the order of the cells, so that a picture does not depend on those before it. */
  private layOverlays(): void {
    const { pixels, covered } = this;
    const lay = (at: number, pixel: number): void => {
      const under = pixels[at] ?? 0;
      // Outside a round corner.
      if (under === 0) return;
      covered.push(at, under);
      pixels[at] = mix(under, pixel, Math.round(((pixel >>> 24) * 256) / 255));
    };
    for (const [, overlay] of [...this.overlays].sort(([a], [b]) => a - b)) this.eachPixel(overlay, lay);
  }
}

export async function encodePng(picture: Picture, options: ImageOptions): Promise<Buffer> {
  const raster = await Raster.open(picture.size, options);
  raster.draw(picture);
  raster.reportMissing();
  return raster.png();
}
