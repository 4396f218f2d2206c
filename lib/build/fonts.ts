// Copies the fonts into `dist/assets`, with an index of the characters that each has.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import decompress from 'woff2-encoder/decompress';
import { type Coverage, coverageOf, covers } from '../render/fonts/character-map.js';
import { DEJAVU, EMOJI, ICONS, INDEX, JETBRAINS, MATH_SIGNS, SYMBOLS } from '../render/fonts/files.js';
import { harfBuzz, subsetFont } from '../render/image/font-subset.js';
import { inkDarkSigns } from './emoji-ink.js';
import { dropEmojiSelectors } from './emoji-ligatures.js';
import { writeServedFonts } from './served-fonts.js';

const FOLDERS = [
  'dejavu-fonts-ttf/ttf',
  '@fontsource/jetbrains-mono/files',
  '@fontsource/noto-sans-symbols/files',
  '@fontsource/noto-sans-symbols-2/files',
  '@azurity/pure-nerd-font',
];
const EMOJI_SOURCE = 'node_modules/twemoji-colr-font/twemoji.woff2';
const MATH_SOURCE = 'node_modules/@fontsource/noto-sans-math/files/noto-sans-math-latin-400-normal.woff2';

/** From the block Arrows to Miscellaneous Symbols and Arrows. */
const FIRST_SIGN = 0x2190;
const LAST_SIGN = 0x2bff;

function find(file: string): string {
  const path = FOLDERS.map((folder) => `node_modules/${folder}/${file}`).find((path) => existsSync(path));
  if (path === undefined) throw new Error(`no package has the font ${file}`);
  return path;
}

const unpacked = async (bytes: Buffer): Promise<Buffer> => Buffer.from(await decompress(bytes));

/** The signs that none of the `better` fonts has. */
async function mathSigns(better: readonly Coverage[]): Promise<Buffer> {
  const signs = Array.from({ length: LAST_SIGN + 1 - FIRST_SIGN }, (_, at) => FIRST_SIGN + at)
    .filter((code) => !better.some((coverage) => covers(coverage, code)))
    .map((code) => String.fromCodePoint(code));
  harfBuzz('dist/assets/harfbuzz-subset.wasm');
  return subsetFont(await unpacked(readFileSync(MATH_SOURCE)), new Set(signs));
}

/** Returns the files that came from packages. */
export async function writeFonts(): Promise<string[]> {
  const paths = [...DEJAVU.flat(), ...JETBRAINS.flat(), ...SYMBOLS, ICONS]
    .filter((file) => file !== MATH_SIGNS)
    .map(find);
  const emoji = await unpacked(readFileSync(EMOJI_SOURCE));
  dropEmojiSelectors(emoji);
  inkDarkSigns(emoji);
  writeFileSync(`dist/assets/${EMOJI}`, emoji);
  const index: Record<string, Coverage> = { [EMOJI]: coverageOf(emoji) };
  for (const path of paths) {
    const bytes = readFileSync(path);
    writeFileSync(`dist/assets/${basename(path)}`, bytes);
    index[basename(path)] = coverageOf(path.endsWith('.woff2') ? await unpacked(bytes) : bytes);
  }
  const signs = await mathSigns(SYMBOLS.map((file) => index[file] ?? []));
  writeFileSync(`dist/assets/${MATH_SIGNS}`, signs);
  index[MATH_SIGNS] = coverageOf(signs);
  writeFileSync(`dist/assets/${INDEX}`, JSON.stringify(index));
  writeServedFonts(index);
  return [...paths, EMOJI_SOURCE, MATH_SOURCE];
}
