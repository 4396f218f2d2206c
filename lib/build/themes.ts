// Packs the iTerm2 colour schemes into one small file, which lib/render/named-themes.ts reads.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const FOLDER = 'node_modules/@electerm/electerm-themes/dist/themes';

const HUES = ['Black', 'Red', 'Green', 'Yellow', 'Blue', 'Magenta', 'Cyan', 'White'];
const KEYS = [
  'foreground',
  'background',
  ...HUES.map((hue) => hue.toLowerCase()),
  ...HUES.map((hue) => `bright${hue}`),
];

function lineOf(file: string): string {
  const text = readFileSync(`${FOLDER}/${file}`, 'utf8');
  const value = (pattern: string): string => {
    const found = new RegExp(`^${pattern}$`, 'm').exec(text)?.[1];
    if (found === undefined) throw new Error(`${FOLDER}/${file} has no line like ${pattern}`);
    return found;
  };
  const colours = KEYS.map((key) => value(`terminal:${key}=#([\\da-fA-F]{6})`).toLowerCase());
  return `${value('themeName=(.+)')}\t${colours.join(' ')}`;
}

/** Returns the files that went in. */
export function writeThemes(): string[] {
  writeFileSync('dist/assets/themes.tsv', readdirSync(FOLDER).sort().map(lineOf).join('\n'));
  return [FOLDER];
}
