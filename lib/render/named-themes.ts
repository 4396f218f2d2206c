// Themes by name: our own, and the iTerm2 colour schemes, which are read only when ours do not have the name.
import { readAsset } from '../io/assets.js';
import type { HeaderTheme } from '../stream/header.js';
import { suggest } from '../stream/suggest.js';
import { namedTheme, THEME_NAMES, unpackTheme } from './built-in-themes.js';

/** `Rosé Pine`, `rose-pine` and `RosePine` are one name. */
const keyOf = (name: string): string =>
  name
    .normalize('NFD')
    .replace(/[\u0300-\u036f ()_-]/g, '')
    .toLowerCase();

const ownName = (name: string) => THEME_NAMES.find((own) => keyOf(own) === keyOf(name));

/** Without those that one of ours hides. */
const schemes = (): { name: string; colours: string }[] =>
  readAsset('themes.tsv')
    .split('\n')
    .map((line) => line.split('\t'))
    .map(([name = '', colours = '']) => ({ name, colours }))
    .filter(({ name }) => ownName(name) === undefined);

export const themeNames = (): string[] =>
  [...THEME_NAMES, ...schemes().map(({ name }) => name)].sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));

export function findTheme(name: string): HeaderTheme | undefined {
  const own = ownName(name);
  if (own) return namedTheme(own);
  const scheme = schemes().find((candidate) => keyOf(candidate.name) === keyOf(name));
  return scheme && unpackTheme(scheme.colours);
}

/** The name that a wrong one most likely means. */
export function suggestTheme(name: string): string | undefined {
  const names = new Map(themeNames().map((known) => [keyOf(known), known]));
  return names.get(suggest(keyOf(name), [...names.keys()]) ?? '');
}
