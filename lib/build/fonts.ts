// Copies the fonts into `dist/assets`, with an index of the characters that each has.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import decompress from 'woff2-encoder/decompress';
import { type Coverage, coverageOf } from '../render/fonts/character-map.js';
import { DEJAVU, EMOJI, ICONS, INDEX, JETBRAINS, SYMBOLS } from '../render/fonts/files.js';

const FOLDERS = [
  'dejavu-fonts-ttf/ttf',
  '@fontsource/jetbrains-mono/files',
  '@fontsource/noto-sans-symbols/files',
  '@fontsource/noto-sans-symbols-2/files',
  '@azurity/pure-nerd-font',
  'twemoji-colr-font',
];

function find(file: string): string {
  const path = FOLDERS.map((folder) => `node_modules/${folder}/${file}`).find((path) => existsSync(path));
  if (path === undefined) throw new Error(`no package has the font ${file}`);
  return path;
}

/** Returns the files that came from packages. */
export async function writeFonts(): Promise<string[]> {
  const paths = [...DEJAVU.flat(), ...JETBRAINS.flat(), ...SYMBOLS, ICONS, EMOJI].map(find);
  const index: Record<string, Coverage> = {};
  for (const path of paths) {
    const bytes = readFileSync(path);
    writeFileSync(`dist/assets/${basename(path)}`, bytes);
    index[basename(path)] = coverageOf(path.endsWith('.woff2') ? Buffer.from(await decompress(bytes)) : bytes);
  }
  writeFileSync(`dist/assets/${INDEX}`, JSON.stringify(index));
  return paths;
}
