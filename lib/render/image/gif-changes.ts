// Takes from a raster the pixels of a GIF's next frame, and gives them a palette.
import type { Raster, Region } from './raster.js';

export interface Indexed {
  readonly pixels: Uint8Array;
  /** Entry 0 stands for transparent. */
  readonly palette: readonly number[];
}

/** Pixels of more colours than a palette has room for. 0 is transparent. */
export interface TrueColour {
  readonly pixels: Int32Array;
  readonly background: number;
}

const SLOTS = 4096;

/** In pixels. This gave the smallest files, at the default size of the font. */
const SHORT_GAP = 10;

/** Gives each colour an entry of its own. */
class Palette {
  private readonly colours = new Int32Array(256);
  private count = 1;
  private readonly entries = new Uint8Array(SLOTS);

  /** -1 if there is no room for the colour. */
  indexOf(pixel: number): number {
    const { colours, entries } = this;
    for (let slot = Math.imul(pixel, 0x9e3779b1) >>> 20; ; slot = (slot + 1) % SLOTS) {
      const index = entries[slot] ?? 0;
      if (colours[index] === pixel) return index;
      if (index !== 0) continue;
      if (this.count === colours.length) return -1;
      entries[slot] = this.count;
      colours[this.count] = pixel;
      return this.count++;
    }
  }

  list(): number[] {
    return [...this.colours.subarray(0, this.count)];
  }
}

/**
 * Writes a frame's indices. A pixel that is already shown stays transparent, unless it lies in a gap between changes
 * that is short or of one colour. Such a gap compresses better in colour, as part of a glyph that recurs.
 */
class Indexer {
  readonly palette = new Palette();

  constructor(
    private readonly pixels: Int32Array,
    private readonly shown: Int32Array,
    private readonly indices: Uint8Array,
    private readonly width: number,
  ) {}

  /** False if the palette has no room. */
  addRow(from: number, to: number, length: number): boolean {
    const { pixels, shown, indices, palette } = this;
    const end = from + length;
    const shift = to - from;
    // The frame's own edges bound a gap too, since its rows are compressed end to end.
    const wholeRow = length === this.width;
    let gapStart = wholeRow ? from : end;
    let colourStart = from;
    let colour = 0;
    let index = 0;
    for (let at = from; at < end; at++) {
      const pixel = pixels[at] ?? 0;
      const changed = shown[at] !== pixel;
      if (changed && gapStart < at) this.closeGap(gapStart, at, colourStart, index, shift);
      if (pixel !== colour) {
        colour = pixel;
        colourStart = at;
        index = palette.indexOf(pixel);
        if (index < 0) return false;
      }
      if (!changed) continue;
      indices[at + shift] = index;
      shown[at] = pixel;
      gapStart = at + 1;
    }
    if (wholeRow) this.closeGap(gapStart, end, colourStart, index, shift);
    return true;
  }

  /** `index` is that of the gap's last colour, which begins at `colourStart`. */
  private closeGap(start: number, end: number, colourStart: number, index: number, shift: number): void {
    if (colourStart > start && end - start >= SHORT_GAP) return;
    for (let at = start; at < end; at++)
      this.indices[at + shift] = at >= colourStart ? index : this.palette.indexOf(this.pixels[at] ?? 0);
  }
}

/** Node fills shared memory element by element, so long ones are quicker. Up to 7 bytes past the end are cleared too. */
function zeroed<View extends ArrayBufferView>(view: View): View {
  new Float64Array(view.buffer, 0, Math.ceil(view.byteLength / 8)).fill(0);
  return view;
}

/** Gets where a row of a patch starts in the raster and in the frame, and its length. False ends the visit. */
type RowVisitor = (from: number, to: number, length: number) => boolean;

export class GifChanges {
  /** What a viewer sees after the frames so far; 0 where that has been approximated. */
  private readonly shown: Int32Array;
  /** Memory for frames, which other threads can read. It is used again, since fresh pages are slow. */
  private readonly spare: ArrayBufferLike[] = [];

  constructor(private readonly raster: Raster) {
    this.shown = new Int32Array(raster.pixels.length);
  }

  /** A region that is transparent but for its patches. Give the result to `release` when it has been used. */
  take(region: Region, patches: readonly Region[]): Indexed | TrueColour {
    const memory = this.spare.pop() ?? new SharedArrayBuffer(this.shown.byteLength + 8);
    const count = region.width * region.height;
    const indices = zeroed(new Uint8Array(memory, 0, count));
    const indexer = new Indexer(this.raster.pixels, this.shown, indices, region.width);
    if (this.everyRow(region, patches, (from, to, length) => indexer.addRow(from, to, length)))
      return { pixels: indices, palette: indexer.palette.list() };
    const pixels = zeroed(new Int32Array(memory, 0, count));
    this.everyRow(region, patches, (from, to, length) => {
      pixels.set(this.raster.pixels.subarray(from, from + length), to);
      this.shown.fill(0, from, from + length);
      return true;
    });
    return { pixels, background: this.raster.background };
  }

  release({ pixels }: Indexed | TrueColour): void {
    this.spare.push(pixels.buffer);
  }

  private everyRow(region: Region, patches: readonly Region[], visit: RowVisitor): boolean {
    const stride = this.raster.layout.width;
    for (const { x, y, width, height } of patches) {
      for (let row = y; row < y + height; row++)
        if (!visit(row * stride + x, (row - region.y) * region.width + x - region.x, width)) return false;
    }
    return true;
  }
}
