import { CSI, OSC, ST } from './escapes.js';
import { type Colour, DEFAULT_COLOUR, type Style, TRUE_COLOUR, UNDERLINES } from './style.js';

const FOREGROUND = 30;
const BACKGROUND = 40;
const UNDERLINE = 50;

function colourParameter(colour: Colour, base: number): string | false {
  if (colour === DEFAULT_COLOUR) return false;
  if (colour >= TRUE_COLOUR) return `${base + 8};2;${(colour >> 16) & 0xff};${(colour >> 8) & 0xff};${colour & 0xff}`;
  if (colour >= 16 || base === UNDERLINE) return `${base + 8};5;${colour}`;
  return String(colour < 8 ? base + colour : base + 60 + colour - 8);
}

function attributes(style: Style): string {
  const parameters = [
    '0',
    style.bold && '1',
    style.faint && '2',
    style.italic && '3',
    style.underline !== 'none' && (style.underline === 'single' ? '4' : `4:${UNDERLINES.indexOf(style.underline)}`),
    style.blink && '5',
    style.inverse && '7',
    style.hidden && '8',
    style.strike && '9',
    style.overline && '53',
    colourParameter(style.foreground, FOREGROUND),
    colourParameter(style.background, BACKGROUND),
    colourParameter(style.underlineColour, UNDERLINE),
  ];
  return `${CSI}${parameters.filter(Boolean).join(';')}m`;
}

/** The output that changes the pen to `style`, from `before` or from any pen at all. */
export function penSequence(style: Style, before?: Style): string {
  if (style.key === before?.key) return '';
  const guard = style.guarded || style.guarded !== before?.guarded ? `${CSI}${Number(style.guarded)}"q` : '';
  const link = before && style.link === before.link ? '' : `${OSC}8;;${style.link ?? ''}${ST}`;
  return attributes(style) + guard + link;
}
