// A tape's colours: VHS's default, a scheme by name, or JSON.
import { unpackTheme } from '../../render/built-in-themes.js';
import { findTheme, suggestTheme } from '../../render/named-themes.js';
import { withColours } from '../../render/rc-file.js';
import { schemeColours } from '../../render/scheme-files.js';
import { headerTheme, parseColour, rgbOf, themeOf } from '../../render/theme.js';
import { type Colour, TRUE_COLOUR } from '../../screen/style.js';
import { aString, checked } from '../../stream/checks.js';
import { quote, TermpipeError, type Warn } from '../../stream/errors.js';
import { type HeaderTheme, isRecord } from '../../stream/header.js';
import { parseJson } from '../../stream/json.js';

export interface TapeTheme {
  readonly colours: HeaderTheme;
  readonly cursor?: Colour;
}

export const DEFAULT_THEME: TapeTheme = {
  colours: unpackTheme(
    'dddddd 171717 282a2e d74e6f 31bb71 d3e561 8056ff ed61d7 04d7d7 bfbfbf 4d4d4d fe5f86 00d787 ebff71 9b79ff ff7aea 00fefe e6e6e6',
  ),
};

/** The names that VHS 0.11 has beyond the iTerm2 schemes. They are no mistake, so they must not stop a tape. */
const NOT_SHIPPED = new RegExp(
  '^(Bubbles|Contrast Light|coolnight|Crystal Violet|Cyber Cube|CyberPunk2077|DraculaPlus|Ganyu|Glorious|h4rithd(.com)?|' +
    'Horizon|Hyper|Juicy Colors|Kanagawa|Monokai Cmder|Monokai Pro( \\(Filter (Octagon|Ristretto)\\))?|Moonlight II|OneDark|' +
    'OneStar|Primer|QB64 Super Dark Blue|Retrowave|Serendipity (Midnight|Morning|Sunset)|Sonoran (Gothic|Sunrise)|' +
    'TokyoNightLight|Unholy|Zeonica)$',
);

export function themeByName(name: string, warn: Warn): TapeTheme {
  const colours = findTheme(name);
  if (colours) return { colours };
  if (NOT_SHIPPED.test(name)) {
    warn(`the theme ${quote(name)} does not come with termpipe, so the default is used; give its colours as JSON`);
    return DEFAULT_THEME;
  }
  const meant = suggestTheme(name);
  const advice = meant === undefined ? 'trender-gif --list-themes shows the names' : `did you mean ${quote(meant)}?`;
  throw new TermpipeError(`there is no theme ${quote(name)}; ${advice}`);
}

/** The colours that it leaves out are the default's. */
export function themeFromJson(text: string): TapeTheme {
  const fields = parseJson(text);
  if (!isRecord(fields)) throw new TermpipeError('the theme is not JSON; write it like { "background": "#1e1e2e" }');
  const colours = headerTheme(withColours(themeOf({ theme: DEFAULT_THEME.colours }), schemeColours(text)));
  if (fields.cursor === undefined || fields.cursor === '') return { colours };
  return {
    colours,
    cursor: TRUE_COLOUR + rgbOf(checked('cursor', fields.cursor, (value) => parseColour(aString(value)))),
  };
}
