// Cuts a font down to the characters in use, with HarfBuzz's subsetter, so that it can travel inside an SVG.
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { assetPath } from '../../io/assets.js';

/** The functions of hb-subset.h that we call. Objects are addresses in its memory. */
interface HarfBuzz {
  readonly memory: { buffer: ArrayBuffer };
  malloc(length: number): number;
  hb_blob_create(data: number, length: number, mode: number, user: number, destroy: number): number;
  hb_blob_get_data(blob: number, length: number): number;
  hb_blob_get_length(blob: number): number;
  hb_face_create(blob: number, index: number): number;
  hb_face_reference_blob(face: number): number;
  hb_set_add(set: number, code: number): void;
  hb_subset_input_create_or_fail(): number;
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

let loaded: HarfBuzz | undefined;

/** Undefined if the bytes are no TrueType or OpenType font. */
export function subsetFont(font: Buffer, characters: Iterable<string>): Buffer | undefined {
  // V8 would optimise the code in the background, and make the process wait for that at its end.
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
  loaded ??= new WebAssembly.Instance(new WebAssembly.Module(readFileSync(assetPath('harfbuzz-subset.wasm')))).exports;
  const hb = loaded;
  const data = hb.malloc(font.length);
  font.copy(new Uint8Array(hb.memory.buffer), data);
  const input = hb.hb_subset_input_create_or_fail();
  hb.hb_subset_input_set_flags(input, NO_HINTING);
  for (const character of characters)
    hb.hb_set_add(hb.hb_subset_input_unicode_set(input), character.codePointAt(0) ?? 0);
  const face = hb.hb_subset_or_fail(hb.hb_face_create(hb.hb_blob_create(data, font.length, WRITABLE, 0, 0), 0), input);
  if (face === 0) return undefined;
  const blob = hb.hb_face_reference_blob(face);
  const start = hb.hb_blob_get_data(blob, 0);
  const length = hb.hb_blob_get_length(blob);
  return length > 0 ? Buffer.from(hb.memory.buffer.slice(start, start + length)) : undefined;
}
