// A raster's pixels as a film needs them: opaque, and with even sides.
import type { Raster, Region } from '../image/raster.js';

const RGBA = 4;
const OPAQUE = 255;

const even = (length: number): number => length + (length % 2);

export class FilmFrame {
  readonly width: number;
  readonly height: number;
  readonly bytes: Uint8Array;

  /** `backdrop` is the colour, as 0xRRGGBB, that shows where the raster is transparent. */
  constructor(
    private readonly raster: Raster,
    private readonly backdrop: number,
  ) {
    const { width, height } = raster.layout;
    this.width = even(width);
    this.height = even(height);
    this.bytes = new Uint8Array(this.width * this.height * RGBA);
    this.update({ x: 0, y: 0, width, height });
  }

  /** Takes over what has been drawn. An added column or row repeats its neighbour. */
  update({ x, y, width, height }: Region): void {
    const { layout, pixels } = this.raster;
    const own = new Int32Array(this.bytes.buffer);
    for (let row = y; row < y + height; row++) {
      const from = row * layout.width + x;
      const to = row * this.width + x;
      own.set(pixels.subarray(from, from + width), to);
      this.flatten(to, to + width);
      const end = row * this.width + layout.width;
      own.copyWithin(end, end - 1, end - 1 + this.width - layout.width);
    }
    own.copyWithin(layout.height * this.width, (layout.height - 1) * this.width);
  }

  private flatten(start: number, end: number): void {
    const { bytes, backdrop } = this;
    for (let at = start * RGBA; at < end * RGBA; at += RGBA) {
      const alpha = bytes[at + 3] ?? OPAQUE;
      if (alpha === OPAQUE) continue;
      for (let channel = 0; channel < 3; channel++) {
        const under = (backdrop >> (16 - 8 * channel)) & 0xff;
        bytes[at + channel] = Math.round(under + (((bytes[at + channel] ?? 0) - under) * alpha) / OPAQUE);
      }
      bytes[at + 3] = OPAQUE;
    }
  }
}
