// Loads the rasteriser and its fonts.
import type * as Skia from '@napi-rs/canvas';
import { assetPath } from '../../io/assets.js';
import { quote, TermpipeError } from '../../stream/errors.js';
import { FACES, isFontFile } from './layout.js';

/** System fonts that fill in what the main one lacks, best first. */
const FALLBACKS = [
  /Color Emoji/,
  /Sans Mono CJK|PingFang|Hiragino Sans|Sans CJK|WenQuanYi|Droid Sans Fallback/,
  /^DejaVu Sans$|Symbol|^Menlo|Nerd|^Noto Sans|Unifont|Arial Unicode/,
];

export async function loadSkia(): Promise<typeof Skia> {
  try {
    return await import('@napi-rs/canvas');
  } catch (cause) {
    throw new TermpipeError(
      "drawing pixels needs the optional package @napi-rs/canvas; run 'npm install --include=optional @napi-rs/canvas' where termpipe is installed",
      { cause },
    );
  }
}

/** Returns the families to draw each face with, as CSS lists them. */
export function loadFonts({ GlobalFonts: fonts }: typeof Skia, font: string | undefined): string[] {
  const installed = fonts.families.map(({ family }) => family).sort();
  // Under one name, the face that came last would be used for all.
  for (const face of FACES) fonts.registerFromPath(assetPath(face), face);
  const chosen =
    font !== undefined &&
    (isFontFile(font)
      ? fonts.registerFromPath(font, 'chosen') && 'chosen'
      : installed.find((family) => family.toLowerCase() === font.toLowerCase()));
  if (font !== undefined && !chosen)
    throw new TermpipeError(`--font: ${quote(font)} is neither a font file nor an installed family`);
  const fallbacks = FALLBACKS.flatMap((pattern) => installed.filter((family) => pattern.test(family)));
  return FACES.map((face) =>
    [...(chosen ? [chosen] : []), ...new Set([face, ...FACES, ...fallbacks])].map((family) => `"${family}"`).join(','),
  );
}
