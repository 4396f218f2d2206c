// The style sheet by which the relay's page of a stream gets the fonts of icons, symbols and emoji.
import { writeFileSync } from 'node:fs';
import { type Coverage, covers } from '../render/fonts/character-map.js';
import { DEJAVU, EMOJI, ICONS, SYMBOLS } from '../render/fonts/files.js';

/** The viewer's own, which save a download. */
const SYSTEM_EMOJI = "'Apple Color Emoji','Segoe UI Emoji','Noto Color Emoji'";

/** A browser fetches a font only once it shows a character in that font's `unicode-range`. */
function fontFace(family: string, file: string, coverage: Coverage, wanted: (code: number) => boolean): string {
  const ranges: [number, number][] = [];
  for (const [first, last] of coverage) {
    for (let code = first; code <= last; code++) {
      if (!wanted(code)) continue;
      const previous = ranges.at(-1);
      if (previous?.[1] === code - 1) previous[1] = code;
      else ranges.push([code, code]);
    }
  }
  const range = ranges.map(([first, last]) => `U+${first.toString(16)}-${last.toString(16)}`).join();
  return range && `@font-face{font-family:${family};src:url(/assets/${file});unicode-range:${range}}\n`;
}

export function writeServedFonts(index: Readonly<Record<string, Coverage>>): void {
  const is =
    (pattern: RegExp) =>
    (code: number): boolean =>
      pattern.test(String.fromCodePoint(code));
  const letters = index[DEJAVU[0]?.[0] ?? ''] ?? [];
  const isSign = (code: number): boolean => is(/(?!\p{Emoji_Presentation})\p{S}/u)(code) && !covers(letters, code);
  const faces = [
    fontFace('termpipe-icons', ICONS, index[ICONS] ?? [], is(/\p{Co}/u)),
    // The last face of a family is tried first.
    ...SYMBOLS.toReversed().map((file) => fontFace('termpipe-symbols', file, index[file] ?? [], isSign)),
    fontFace('termpipe-emoji', EMOJI, index[EMOJI] ?? [], (code) => code > 0xff),
  ];
  const families = `termpipe-icons,var(--term-font-family),termpipe-symbols,${SYSTEM_EMOJI},termpipe-emoji`;
  writeFileSync('dist/assets/fonts.css', `${faces.join('')}#player .ap-line{font-family:${families}}\n`);
}
