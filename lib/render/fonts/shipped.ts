// Which of the package's fonts draws a character.
import { readAsset } from '../../io/assets.js';
import { type Coverage, covers } from './character-map.js';
import { DEJAVU, EMOJI, ICONS, INDEX, SYMBOLS } from './files.js';

/** Joiners, variation selectors and tags, which choose a glyph and need none. */
const UNSEEN = /\p{Default_Ignorable_Code_Point}/gu;

const PRIVATE_USE = /^\p{Co}/u;

/** Unicode makes some from U+1F000 on text by default, but terminals have those only in their emoji fonts. */
const IN_COLOUR =
  /^(?:(?:\p{Emoji_Presentation}|(?=[\u{1f000}-\u{1faff}])\p{Emoji})(?!\ufe0e)|\p{Emoji}(?:\ufe0f|\u20e3|\p{Emoji_Modifier}|\u200d\p{Emoji}))/u;

let index: Partial<Record<string, Coverage>> | undefined;

export function shippedCoverage(file: string): Coverage {
  index ??= JSON.parse(readAsset(INDEX)) as Record<string, Coverage>;
  return index[file] ?? [];
}

/** The code points of a cell's text that a font must have. */
export const codesOf = (text: string): number[] =>
  Array.from(text.replace(UNSEEN, ''), (character) => character.codePointAt(0) ?? 0);

export const hasAll = (coverage: Coverage, text: string): boolean =>
  codesOf(text).every((code) => covers(coverage, code));

/** Whether a cell's text is shown as a picture, even where the text's font has it (UTS 51). */
export const isEmoji = (text: string): boolean => IN_COLOUR.test(text);

/** The files to try for a cell's text, best first. `face` is bold + 2 * italic. */
export function shippedOrder(text: string, face = 0): string[] {
  const letters = [...new Set([...(DEJAVU[face] ?? []), ...DEJAVU.flat()])];
  if (isEmoji(text)) return [EMOJI, ...letters, ...SYMBOLS, ICONS];
  // DejaVu keeps spare letters at the codes of some icons.
  return PRIVATE_USE.test(text) ? [ICONS, ...letters] : [...letters, ...SYMBOLS, ICONS, EMOJI];
}

/** The file that draws a cell's text, if one has all of it. */
export const shippedFontFor = (text: string, face = 0): string | undefined =>
  shippedOrder(text, face).find((file) => hasAll(shippedCoverage(file), text));
