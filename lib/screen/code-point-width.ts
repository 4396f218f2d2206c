// The columns that a character takes, by the rules of glibc's wcwidth, which most programs lay out their text by.
import { eastAsianWidth } from 'get-east-asian-width';

type Width = 0 | 1 | 2;

const CODE_POINTS = 0x110000;

/** Controls, marks and format characters, and the vowels and last consonants that go inside a Hangul syllable. */
const ZERO = /[\p{Cc}\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff\ud7b0-\ud7ff]/u;

/** Format characters that are seen: the soft hyphen, and the signs that go before numbers. */
const SEEN_FORMATS = /[\xad\u0600-\u0605\u06dd\u070f\u0890\u0891\u08e2\u{110bd}\u{110cd}]/u;

/** Circled numbers on black squares, which Unicode leaves ambiguous. */
const ALSO_WIDE = /[\u3248-\u324f]/;

/** Trigrams and the like, which Unicode has made wide of late. Programs have long used U+2630 as a menu icon of one column. */
const STILL_NARROW = /[\u2630-\u2637\u268a-\u268f\u{1d300}-\u{1d376}]/u;

function lookUp(code: number): Width {
  const character = String.fromCodePoint(code);
  if (SEEN_FORMATS.test(character) || STILL_NARROW.test(character)) return 1;
  if (ZERO.test(character)) return 0;
  return ALSO_WIDE.test(character) ? 2 : eastAsianWidth(code);
}

/** One more than each width that has been looked up. It fills with use, so that no table is built at the start. */
let known: Uint8Array | undefined;

export function widthOfCodePoint(code: number): Width {
  if (code < 0x7f) return code < 0x20 ? 0 : 1;
  known ??= new Uint8Array(CODE_POINTS);
  if (known[code] === 0) known[code] = lookUp(code) + 1;
  return ((known[code] ?? 2) - 1) as Width;
}
