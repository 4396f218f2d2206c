// Reads `--font`: files and names of families, with commas between them.
import { existsSync } from 'node:fs';
import { quote, TermpipeError } from '../../stream/errors.js';
import { DEJAVU, type Family, JETBRAINS } from './files.js';

export type FontChoice =
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'shipped'; readonly name: string; readonly faces: Family }
  | { readonly kind: 'installed'; readonly name: string };

const SHIPPED = [
  { kind: 'shipped', name: 'DejaVu Sans Mono', faces: DEJAVU },
  { kind: 'shipped', name: 'JetBrains Mono', faces: JETBRAINS },
] as const;

const isFile = (font: string): boolean => /\/|\.(tt[fc]|otf|woff2?)$/i.test(font);

function choiceOf(entry: string): FontChoice {
  // CSS puts a name in quotes.
  const name = entry.trim().replace(/^(["'])(.*)\1$/, '$2');
  if (isFile(name)) return { kind: 'file', path: name };
  return SHIPPED.find((family) => family.name.toLowerCase() === name.toLowerCase()) ?? { kind: 'installed', name };
}

/** Best first. A comma in the name of a file that exists belongs to that name. */
export function parseFontList(list: string | undefined): FontChoice[] {
  const choices: FontChoice[] = [];
  const parts = list?.split(',') ?? [];
  while (parts.length > 0) {
    const paths = parts.map((_, last) => parts.slice(0, last + 1).join(','));
    const last = paths.findLastIndex((path) => isFile(path) && existsSync(path.trim()));
    const entry = parts.splice(0, Math.max(last, 0) + 1).join(',');
    if (entry.trim() === '') throw new TermpipeError(`--font: ${quote(list ?? '')} has an empty name`);
    choices.push(choiceOf(entry));
  }
  return choices;
}
