// The bytes of one frame of a GIF, which depend on no other frame. The sections are those of the GIF89a specification.
import { applyPalette, quantize } from 'gifenc';
import type { Indexed, TrueColour } from './gif-changes.js';
import type { Lzw } from './lzw.js';
import type { Region } from './raster.js';

export interface GifFrame {
  readonly region: Region;
  readonly content: Indexed | TrueColour;
  /** Hundredths of a second. */
  readonly ticks: number;
  /** The first frame covers the whole image, and comes with the file's header. */
  readonly first: boolean;
  readonly loop: boolean;
}

const HAS_PALETTE = 0x80;
const KEEP_FRAME = 1 << 2;
const MAX_BLOCK = 255;
const LOOP_FOR_EVER = [0x21, 0xff, 11, ...Buffer.from('NETSCAPE2.0'), 3, 1, 0, 0, 0];

const words = (...values: number[]): number[] => values.flatMap((value) => [value & 0xff, value >> 8]);

/** The background stays exact, or each redrawn cell would show as a patch. */
function approximate({ pixels, background }: TrueColour): Indexed {
  const rgba = new Uint8Array(pixels.slice().buffer);
  const colours = quantize(rgba, 254);
  const indices = applyPalette(rgba, colours);
  return {
    pixels: indices.map((index, at) => (pixels[at] === 0 ? 0 : pixels[at] === background ? 1 : index + 2)),
    palette: [0, background, ...colours.map(([red, green, blue]) => red | (green << 8) | (blue << 16))],
  };
}

function colourTable(palette: readonly number[], bits: number): number[] {
  const table = Array<number>(3 << bits).fill(0);
  return table.map((_, at) => ((palette[Math.floor(at / 3)] ?? 0) >> (8 * (at % 3))) & 0xff);
}

/** Each block of data follows its length, and an empty one ends them (section 15). */
function withBlocks(head: readonly number[], data: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(head.length + data.length + Math.ceil(data.length / MAX_BLOCK) + 1);
  bytes.set(head);
  for (let from = 0; from < data.length; from += MAX_BLOCK) {
    const to = head.length + from + from / MAX_BLOCK;
    const block = data.subarray(from, from + MAX_BLOCK);
    bytes[to] = block.length;
    bytes.set(block, to + 1);
  }
  return bytes;
}

export function encodeFrame({ region, content, ticks, first, loop }: GifFrame, lzw: Lzw): Uint8Array {
  const { x, y, width, height } = region;
  const { pixels, palette } = 'palette' in content ? content : approximate(content);
  const bits = Math.max(1, Math.ceil(Math.log2(palette.length)));
  const depth = Math.max(2, bits);
  const table = colourTable(palette, bits);
  const tableFlags = HAS_PALETTE | (bits - 1);
  // Sections 23 and 20. Index 0 is the transparent one.
  const control = [0x21, 0xf9, 4, KEEP_FRAME | Number(!first || pixels.includes(0)), ...words(ticks), 0, 0];
  const image = [...control, 0x2c, ...words(x, y, width, height)];
  const data = lzw.compress(pixels, depth);
  if (!first) return withBlocks([...image, tableFlags, ...table, depth], data);
  // Sections 17 to 19. The first frame's palette is the global one.
  const header = [...Buffer.from('GIF89a'), ...words(width, height), tableFlags | ((depth - 1) << 4), 0, 0, ...table];
  return withBlocks([...header, ...(loop ? LOOP_FOR_EVER : []), ...image, 0, depth], data);
}
