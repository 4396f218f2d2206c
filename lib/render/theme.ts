import colourNames from 'color-name';
import { type Colour, DEFAULT_COLOUR, type Style, TRUE_COLOUR } from '../screen/style.js';
import { quote, TermpipeError } from '../stream/errors.js';
import type { Header, HeaderTheme } from '../stream/header.js';
import { namedTheme } from './built-in-themes.js';

/** Colours are `#rrggbb` or CSS's names. */
export interface Theme {
  readonly foreground: string;
  readonly background: string;
  /** All 256. */
  readonly palette: readonly string[];
  /** The text and the fill of inverse text that has no colours of its own, if not the two above swapped. */
  readonly inverseText?: string;
  readonly inverseFill?: string;
}

const hex = (rgb: number): string => `#${rgb.toString(16).padStart(6, '0')}`;

/** xterm's 6x6x6 cube and 24 greys. */
function standardColour(index: number): string {
  if (index >= 232) return hex((8 + 10 * (index - 232)) * 0x010101);
  const level = (place: number): number => {
    const step = Math.floor((index - 16) / place) % 6;
    return step === 0 ? 0 : 55 + 40 * step;
  };
  return hex((level(36) << 16) | (level(6) << 8) | level(1));
}

/** A theme from 8 or 16 colours. Given 8, the bright ones repeat them. */
function makeTheme(foreground: string, background: string, colours: readonly string[]): Theme {
  const palette = Array.from(
    { length: 256 },
    (_, n) => (n < 16 ? colours[n % colours.length] : undefined) ?? standardColour(n),
  );
  return { foreground, background, palette };
}

/** The recording's own theme, or else asciinema's. */
export const themeOf = ({ theme = namedTheme('asciinema') }: Pick<Header, 'theme'>): Theme =>
  makeTheme(theme.fg, theme.bg, theme.palette.split(':'));

/** A theme as a header holds it. */
export function headerTheme({ foreground, background, palette }: Theme): HeaderTheme {
  const plain = (colour: string): string => hex(rgbOf(colour));
  return { fg: plain(foreground), bg: plain(background), palette: palette.slice(0, 16).map(plain).join(':') };
}

function colourIn(text: string): string | undefined {
  const colour = text.trim().toLowerCase();
  if (/^#[\da-f]{3}$/.test(colour)) return colour.replace(/\w/g, '$&$&');
  if (/^#[\da-f]{6}$/.test(colour) || Object.hasOwn(colourNames, colour)) return colour;
  const levels = /^rgb\( *(\d+)[, ]+(\d+)[, ]+(\d+) *\)$/.exec(colour)?.slice(1).map(Number);
  return levels?.every((level) => level <= 255) ? hex(packed(levels)) : undefined;
}

export const isColour = (text: string): boolean => colourIn(text) !== undefined;

/** Reads `#rgb`, `#rrggbb`, `rgb(r, g, b)` or a name of CSS. */
export function parseColour(text: string): string {
  const colour = colourIn(text);
  if (colour === undefined) throw new TermpipeError(`${quote(text)} is not a colour; write it like #1e90ff or navy`);
  return colour;
}

const packed = (levels: readonly number[]): number => levels.reduce((sum, level) => sum * 256 + level, 0);

/** As 0xRRGGBB. */
export const rgbOf = (colour: string): number =>
  colour.startsWith('#') ? parseInt(colour.slice(1), 16) : packed(colourNames[colour as keyof typeof colourNames]);

export function resolveColour(colour: Colour, theme: Theme): string | undefined {
  if (colour === DEFAULT_COLOUR) return undefined;
  return colour >= TRUE_COLOUR ? hex(colour - TRUE_COLOUR) : theme.palette[colour];
}

/** The colour that lies a share of the way from one to the other. */
export function blend(from: string, to: string, share = 0.5): string {
  const level = (shift: number): number =>
    Math.round(((rgbOf(from) >> shift) & 0xff) * (1 - share) + ((rgbOf(to) >> shift) & 0xff) * share);
  return hex(packed([16, 8, 0].map(level)));
}

/** The colours that a style is drawn in, after inverse, faint and hidden. */
export function coloursOf(style: Style, theme: Theme): { text: string; fill: string } {
  const foreground = resolveColour(style.foreground, theme);
  const background = resolveColour(style.background, theme);
  const text = style.inverse ? (background ?? theme.inverseText ?? theme.background) : (foreground ?? theme.foreground);
  const fill = style.inverse ? (foreground ?? theme.inverseFill ?? theme.foreground) : (background ?? theme.background);
  return { text: style.hidden ? fill : style.faint ? blend(text, fill) : text, fill };
}
