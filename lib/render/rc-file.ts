// Settings from files: a theme, or vt100.py's `key = value` lines in sections.
import { existsSync, statSync } from 'node:fs';
import { readSettingText } from '../settings/document.js';
import { readRc } from '../settings/rc.js';
import type { Place } from '../settings/shape.js';
import { checked } from '../stream/checks.js';
import { quote, TermpipeError, type Warn } from '../stream/errors.js';
import { cleanHeader, type Header, isRecord } from '../stream/header.js';
import { parseJson } from '../stream/json.js';
import { THEME_NAMES } from './built-in-themes.js';
import { findTheme, suggestTheme } from './named-themes.js';
import { SCHEME_COLOURS, schemeColours } from './scheme-files.js';
import { parseColour, type Theme, themeOf } from './theme.js';

export interface Settings {
  /** By their keys in the file. */
  readonly colours: ReadonlyMap<string, string>;
  readonly geometry?: string;
  readonly verbosity?: number;
}

const COLOUR_KEY = /^(foreground|background|inverse_fg|inverse_bg|color(1?\d?\d|2[0-4]\d|25[0-5]))$/;

const OTHER_KEYS = new Map([
  ['geometry', /^(\d+x\d+|detect)$/],
  ['format', /^(text|html)$/],
  ['verbosity', /^-?\d+$/],
  ['colorscheme', /./],
]);

function readPair(given: string, value: string, place: Place): string | undefined {
  const key = given.toLowerCase();
  if (COLOUR_KEY.test(key)) return parseColour(value);
  const pattern = OTHER_KEYS.get(key);
  if (pattern?.test(value)) return value;
  if (pattern) throw new TermpipeError(`${quote(value)} is not a valid ${key}`);
  place.warn(`the key ${quote(given)} is not known`);
  return undefined;
}

/** Reads a file in the form of `~/.vt100rc`. `scheme` is the section to import, instead of the one that it names. */
export function readSettings(path: string, scheme: string | undefined, warn: Warn): Settings {
  const sections = readRc(readSettingText(path), path, readPair, warn);
  const resolve = (name: string, trail: readonly string[]): Map<string, string> => {
    const own = sections.get(name);
    if (!own) throw new TermpipeError(`${path}: there is no section [${name}]; check the colorscheme`);
    if (trail.includes(name)) throw new TermpipeError(`${path}: [${name}] imports itself; remove a colorscheme line`);
    const imported = (name === '' ? scheme : undefined) ?? own.get('colorscheme');
    return new Map([...(imported === undefined ? [] : resolve(imported, [...trail, name])), ...own]);
  };
  const pairs = resolve('', []);
  const colours = new Map([...pairs].filter(([key]) => COLOUR_KEY.test(key)));
  return { colours, geometry: pairs.get('geometry'), verbosity: Number(pairs.get('verbosity') ?? 0) };
}

/** A theme with some colours changed. As in vt100.py, the inverse ones count only while the plain ones are not set. */
export const withColours = (theme: Theme, colours: ReadonlyMap<string, string>): Theme => ({
  foreground: colours.get('foreground') ?? theme.foreground,
  background: colours.get('background') ?? theme.background,
  palette: theme.palette.map((colour, index) => colours.get(`color${index}`) ?? colour),
  inverseText: colours.has('background') ? undefined : (colours.get('inverse_fg') ?? theme.inverseText),
  inverseFill: colours.has('foreground') ? undefined : (colours.get('inverse_bg') ?? theme.inverseFill),
});

/** JSON as in a header. */
function themeFromHeader(text: string): Theme | undefined {
  const json = parseJson(text);
  const fields = isRecord(json) && isRecord(json.theme) ? json.theme : json;
  const given = isRecord(fields) && { ...fields, palette: [fields.palette].flat().join(':') };
  const { theme } = cleanHeader({ theme: given }, () => undefined);
  return theme && themeOf({ theme });
}

function readTheme(path: string, warn: Warn | undefined): Theme {
  const text = readSettingText(path).trim();
  const isSettings = !/^([{</]|\[\s*\{)/.test(text);
  const own = isSettings ? undefined : themeFromHeader(text);
  if (own) return own;
  const colours = isSettings
    ? readSettings(path, undefined, () => undefined).colours
    : checked(path, text, () => schemeColours(text));
  if (colours.size === 0) {
    throw new TermpipeError(
      `${path}: not a theme; it needs "fg", "bg" and a "palette" of 8 or 16 colours, each #rrggbb, or a scheme of iTerm2, Windows Terminal or VHS`,
    );
  }
  if (!isSettings && colours.size < SCHEME_COLOURS)
    warn?.(`${path} sets ${colours.size} of ${SCHEME_COLOURS} colours; the others are those of the theme asciinema`);
  return withColours(themeOf({}), colours);
}

/** A theme by its name, or from a file. A file outranks every name but the exact ones of our own themes. */
export function loadTheme(name: string, warn?: Warn): Theme {
  const isOwn = THEME_NAMES.some((own) => own === name);
  if (!isOwn && existsSync(name) && !statSync(name).isDirectory()) return readTheme(name, warn);
  const theme = findTheme(name);
  if (theme) return themeOf({ theme });
  const meant = suggestTheme(name);
  const advice = meant === undefined ? '--list-themes shows the names' : `did you mean ${quote(meant)}?`;
  throw new TermpipeError(`${quote(name)} is neither a file nor a theme; ${advice}`);
}

/** The theme that was asked for, or else the recording's own. */
export const chooseTheme = (name: string | undefined, header: Header, warn?: Warn): Theme =>
  name === undefined ? themeOf(header) : loadTheme(name, warn);
