// The colour schemes of other programs: iTerm2's property lists and profiles, and the JSON of Windows Terminal and VHS.
import { aString, checked } from '../stream/checks.js';
import { TermpipeError } from '../stream/errors.js';
import { isRecord } from '../stream/header.js';
import { parseJson } from '../stream/json.js';
import { parseColour } from './theme.js';

type Fields = Record<string, unknown>;

const HUES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];

/** The keys of `~/.vt100rc` for the colours that a scheme has, by their names in lower case. */
const KEYS = new Map([
  ...['foreground', 'background'].flatMap((key) => [[key, key] as const, [`${key} color`, key] as const]),
  ...[...HUES, ...HUES.map((hue) => `bright${hue}`)].flatMap((hue, index) =>
    [hue, hue.replace('magenta', 'purple'), `ansi ${index} color`].map((name) => [name, `color${index}`] as const),
  ),
]);

export const SCHEME_COLOURS = new Set(KEYS.values()).size;

/** From linear Display P3 to linear sRGB. Both have the same transfer curve. */
const P3_TO_SRGB = [
  [1.22494, -0.22494, 0],
  [-0.04206, 1.04206, 0],
  [-0.01964, -0.07864, 1.09828],
];

function fromP3(levels: readonly number[]): number[] {
  const linear = levels.map((level) => (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4));
  return P3_TO_SRGB.map((weights) => weights.reduce((sum, weight, at) => sum + weight * (linear[at] ?? 0), 0)).map(
    (light) => (light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055),
  );
}

function itermColour(fields: Fields): string {
  const given = ['Red', 'Green', 'Blue'].map((part) => parseFloat(String(fields[`${part} Component`])));
  // Colours outside sRGB are written with components a little outside the range.
  if (!given.every((level) => level > -1 && level < 2))
    throw new TermpipeError('it needs a Red, a Green and a Blue Component, each from 0 to 1');
  const levels = fields['Color Space'] === 'P3' ? fromP3(given) : given;
  return `#${Buffer.from(Uint8ClampedArray.from(levels, (level) => level * 255)).toString('hex')}`;
}

const aColour = (value: unknown): string => (isRecord(value) ? itermColour(value) : parseColour(aString(value)));

/** The innermost dictionaries of a property list, which is all that a scheme has. */
function parsePropertyList(text: string): Fields {
  const entries = (part: string, pattern: RegExp) =>
    Array.from(part.matchAll(pattern), ([, key = '', value = '']) => [key, value] as const);
  const colours = entries(text, /<key>([^<]*)<\/key>\s*<dict>((?:[^<]|<(?!\/?dict>)){0,2000})<\/dict>/g);
  return Object.fromEntries(
    colours.map(([name, body]) => [name, Object.fromEntries(entries(body, /<key>([^<]*)<\/key>\s*<\w+>([^<]*)/g))]),
  );
}

/** Windows Terminal allows comments, and a comma after the last item. */
const parseLooseJson = (text: string): unknown =>
  parseJson(text.replace(/("(?:[^"\\\n]|\\.)*")|\/\/.*|\/\*[^]*?(?:\*\/|$)/g, '$1').replace(/,(?=\s*[\]}])/g, ''));

/** The colours that a scheme sets, by the keys of `~/.vt100rc`. There are none if the text is no scheme. */
export function schemeColours(text: string): Map<string, string> {
  const document = text.startsWith('<') ? parsePropertyList(text) : parseLooseJson(text);
  const schemes = [isRecord(document) ? (document.schemes ?? document.Profiles ?? document) : document].flat();
  const [scheme, ...others] = schemes.filter(isRecord);
  if (others.length > 0)
    throw new TermpipeError(`it holds ${others.length + 1} schemes; put the one that you want in a file of its own`);
  const colours = new Map<string, string>();
  for (const [name, value] of Object.entries(scheme ?? {})) {
    const key = KEYS.get(name.toLowerCase());
    if (key !== undefined && value !== '') colours.set(key, checked(name, value, aColour));
  }
  return colours;
}
