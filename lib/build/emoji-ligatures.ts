// Mends the emoji font. Its ligatures are spelled with U+FE0F, which Skia and Chromium fold into the character before
// it, so keycaps and 800 joined emoji never match. Spelled without it they match anywhere, since shapers skip a selector.
import { findTable, glyphRuns } from '../render/fonts/character-map.js';

const EMOJI_SELECTOR = 0xfe0f;
const LIGATURE_LOOKUP = 4;

/** The tables that a count at `at`, and as many offsets after it, point to. */
const listed = (table: Buffer, at: number): Buffer[] =>
  Array.from({ length: table.readUInt16BE(at) }, (_, n) => table.subarray(table.readUInt16BE(at + 2 + 2 * n)));

/** Changes the font's `GSUB` table in place. */
export function dropEmojiSelectors(font: Buffer): void {
  const run = glyphRuns(font).find(({ first, last }) => first <= EMOJI_SELECTOR && EMOJI_SELECTOR <= last);
  const table = findTable(font, 'GSUB');
  if (!run || !table) throw new Error('the emoji font has no ligatures with U+FE0F');
  const selector = run.glyph + EMOJI_SELECTOR - run.first;
  const ligatures = listed(table.subarray(table.readUInt16BE(8)), 0)
    .filter((lookup) => lookup.readUInt16BE(0) === LIGATURE_LOOKUP)
    .flatMap((lookup) => listed(lookup, 4))
    .flatMap((subtable) => listed(subtable, 4))
    .flatMap((set) => listed(set, 0));
  for (const ligature of ligatures) {
    // The count includes the first glyph, which is not listed.
    const glyphs = Array.from({ length: ligature.readUInt16BE(2) - 1 }, (_, n) => ligature.readUInt16BE(4 + 2 * n));
    const kept = glyphs.filter((glyph) => glyph !== selector);
    ligature.writeUInt16BE(kept.length + 1, 2);
    for (const [n, glyph] of kept.entries()) ligature.writeUInt16BE(glyph, 4 + 2 * n);
  }
}
