// The tables that make an emoji of coloured layers: COLR and CPAL, in their version 0 (OpenType 1.9).
import { tableOf, type Tables } from './font-tables.js';

export interface Layer {
  readonly glyph: number;
  /** An index in the palette. */
  readonly colour: number;
}

/** The layers of each glyph that has any, in the order of the glyphs. */
export type ColourGlyphs = Map<number, readonly Layer[]>;

/** In place of an index, the colour of the text. */
export const TEXT_COLOUR = 0xffff;
/** The length of either table's header. */
const HEADER = 14;

function words(values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(2 * values.length);
  for (const [at, value] of values.entries()) bytes.writeUInt16BE(value, 2 * at);
  return bytes;
}

const halves = (offset: number): number[] => [offset >>> 16, offset & 0xffff];

/** Whether a font has its pictures in some other form: bitmaps, SVG or gradients. */
export const hasOtherPictures = (tables: Tables): boolean =>
  ['CBDT', 'sbix', 'SVG '].some((tag) => tables.has(tag)) || (tables.get('COLR')?.readUInt16BE(0) ?? 0) > 0;

/** Each glyph that has layers, with the bytes of each layer: its glyph, then its colour. */
export function* layerRecords(tables: Tables): Generator<[number, Buffer[]]> {
  const table = tableOf(tables, 'COLR');
  for (let record = 0; record < table.readUInt16BE(2); record++) {
    const at = table.readUInt32BE(4) + 6 * record;
    const first = table.readUInt32BE(8) + 4 * table.readUInt16BE(at + 2);
    const layers = Array.from({ length: table.readUInt16BE(at + 4) }, (_, layer) => table.subarray(first + 4 * layer));
    yield [table.readUInt16BE(at), layers];
  }
}

export function readColourGlyphs(tables: Tables, wanted: ReadonlySet<number>): ColourGlyphs {
  const glyphs: ColourGlyphs = new Map();
  const layerOf = (bytes: Buffer): Layer => ({ glyph: bytes.readUInt16BE(0), colour: bytes.readUInt16BE(2) });
  for (const [glyph, layers] of layerRecords(tables)) if (wanted.has(glyph)) glyphs.set(glyph, layers.map(layerOf));
  return glyphs;
}

/** The two tables for a subset of the font, in which `order` has each glyph's number in the whole font. */
export function writeColourGlyphs(tables: Tables, glyphs: ColourGlyphs, order: readonly number[]): Tables {
  const numbers = new Map(order.map((glyph, number) => [glyph, number]));
  // A palette must not be empty.
  const colours = [0];
  const bases: number[] = [];
  const layers: number[] = [];
  for (const [base, parts] of glyphs) {
    bases.push(numbers.get(base) ?? 0, layers.length / 2, parts.length);
    for (const { glyph, colour } of parts) {
      if (colour !== TEXT_COLOUR && !colours.includes(colour)) colours.push(colour);
      layers.push(numbers.get(glyph) ?? 0, colour === TEXT_COLOUR ? colour : colours.indexOf(colour));
    }
  }
  const palettes = tableOf(tables, 'CPAL');
  const first = palettes.readUInt32BE(8) + 4 * palettes.readUInt16BE(12);
  const palette = colours.map((colour) => palettes.subarray(first + 4 * colour, first + 4 * colour + 4));
  const header = [0, glyphs.size, ...halves(HEADER), ...halves(HEADER + 2 * bases.length), layers.length / 2];
  return new Map([
    ['COLR', words([...header, ...bases, ...layers])],
    ['CPAL', Buffer.concat([words([0, colours.length, 1, colours.length, ...halves(HEADER), 0]), ...palette])],
  ]);
}
