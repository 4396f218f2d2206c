// Cuts a font down to the characters in use, with HarfBuzz's subsetter, so that it can travel inside an SVG or a page.
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { assetPath } from '../../io/assets.js';
import { readColourGlyphs, writeColourGlyphs } from './colour-glyphs.js';
import { fontOf, Metrics, tablesOf } from './font-tables.js';

/** The functions of hb-subset.h that we call. Objects are addresses in its memory. */
interface HarfBuzz {
  readonly memory: { buffer: ArrayBuffer };
  malloc(length: number): number;
  free(data: number): void;
  hb_blob_create(data: number, length: number, mode: number, user: number, destroy: number): number;
  hb_blob_destroy(blob: number): void;
  hb_blob_get_data(blob: number, length: number): number;
  hb_blob_get_length(blob: number): number;
  hb_face_create(blob: number, index: number): number;
  hb_face_destroy(face: number): void;
  hb_face_reference_blob(face: number): number;
  hb_set_add(set: number, code: number): void;
  hb_subset_input_create_or_fail(): number;
  hb_subset_input_destroy(input: number): void;
  hb_subset_input_glyph_set(input: number): number;
  hb_subset_input_set_flags(input: number, flags: number): void;
  hb_subset_input_unicode_set(input: number): number;
  hb_subset_or_fail(face: number, input: number): number;
}

/** Node's types leave this global to those of the browser. */
declare const WebAssembly: {
  Module: new (bytes: Buffer) => object;
  Instance: new (module: object) => { exports: HarfBuzz };
};

const WRITABLE = 2;
const NO_HINTING = 1;
/** Without it, a character that no font has is a blank and not a box. */
const KEEP_MISSING_GLYPH = 0x40;

let loaded: HarfBuzz | undefined;

/** The first call loads it. The build, which has no assets of its own, says where it is. */
export function harfBuzz(path = assetPath('harfbuzz-subset.wasm')): HarfBuzz {
  if (loaded) return loaded;
  // V8 would optimise the code in the background, and make the process wait for that at its end.
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
  loaded = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path))).exports;
  return loaded;
}

/** Keeps the characters, the ligatures that they make, and `glyphs`. Throws a RangeError if the font is unsound. */
function cut(font: Buffer, characters: Iterable<string>, glyphs: readonly number[] = []): Buffer {
  const hb = harfBuzz();
  const data = hb.malloc(font.length);
  if (data === 0) throw new RangeError('the font does not fit in memory');
  font.copy(new Uint8Array(hb.memory.buffer), data);
  const input = hb.hb_subset_input_create_or_fail();
  hb.hb_subset_input_set_flags(input, NO_HINTING | KEEP_MISSING_GLYPH);
  for (const character of characters)
    hb.hb_set_add(hb.hb_subset_input_unicode_set(input), character.codePointAt(0) ?? 0);
  for (const glyph of glyphs) hb.hb_set_add(hb.hb_subset_input_glyph_set(input), glyph);
  const wholeBlob = hb.hb_blob_create(data, font.length, WRITABLE, 0, 0);
  const whole = hb.hb_face_create(wholeBlob, 0);
  const part = hb.hb_subset_or_fail(whole, input);
  const partBlob = part === 0 ? 0 : hb.hb_face_reference_blob(part);
  const start = partBlob === 0 ? 0 : hb.hb_blob_get_data(partBlob, 0);
  const length = partBlob === 0 ? 0 : hb.hb_blob_get_length(partBlob);
  const subset = Buffer.from(hb.memory.buffer.slice(start, start + length));
  // Its memory cannot grow.
  for (const blob of [partBlob, wholeBlob]) hb.hb_blob_destroy(blob);
  for (const face of [part, whole]) hb.hb_face_destroy(face);
  hb.hb_subset_input_destroy(input);
  hb.free(data);
  if (length === 0) throw new RangeError('the font cannot be cut');
  return subset;
}

/**
 * The glyphs that a subset keeps, in its order, by their numbers in the whole font. This build of HarfBuzz does not
 * tell, so we cut a copy in which each glyph carries its number as its left bearing.
 */
function glyphsKept(font: Buffer, characters: ReadonlySet<string>, glyphs?: readonly number[]): number[] {
  const numbered = Buffer.from(font);
  const whole = new Metrics(numbered);
  for (let glyph = 0; glyph < whole.glyphs; glyph++) whole.setBearing(glyph, glyph);
  const part = new Metrics(cut(numbered, characters, glyphs));
  return Array.from({ length: part.glyphs }, (_, glyph) => part.bearing(glyph));
}

/** Throws a RangeError if the bytes are no sound TrueType or OpenType font. */
export function subsetFont(font: Buffer, characters: ReadonlySet<string>): Buffer {
  const tables = tablesOf(font);
  if (!tables.has('COLR')) return cut(font, characters);
  // This build drops the tables of colours, and the layers that only they name.
  const coloured = readColourGlyphs(tables, new Set(glyphsKept(font, characters)));
  if (coloured.size === 0) return cut(font, characters);
  const layers = [...coloured.values()].flat().map(({ glyph }) => glyph);
  const colours = writeColourGlyphs(tables, coloured, glyphsKept(font, characters, layers));
  return fontOf(new Map([...tablesOf(cut(font, characters, layers)), ...colours]));
}

/** The width of the glyph for a cell's text, as a share of the font size. */
export const advanceOf = (font: Buffer, text: string): number => new Metrics(cut(font, text)).widest;

/** `rules` are further descriptors, each with its semicolon. */
export const fontFace = (family: string, subset: Buffer, rules = ''): string =>
  `@font-face{font-family:${family};${rules}src:url(data:font/ttf;base64,${subset.toString('base64')})}\n`;

export const unicodeRange = (characters: Iterable<string>): string =>
  `unicode-range:${Array.from(characters, (character) => `U+${(character.codePointAt(0) ?? 0).toString(16)}`).join()};`;
