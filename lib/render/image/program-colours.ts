// The colours that a program has given the terminal, which take the place of the theme's.
import colourNames from 'color-name';
import type { Screen } from '../../screen/screen.js';
import { type Colour, DEFAULT_COLOUR, type Style, TRUE_COLOUR } from '../../screen/style.js';
import type { ColourSlot } from '../../screen/terminal-modes.js';

/** Where X11's names differ from those of CSS. */
const X11_NAMES = {
  gray: [190, 190, 190],
  grey: [190, 190, 190],
  green: [0, 255, 0],
  maroon: [176, 48, 96],
  purple: [160, 32, 240],
};

const NAMES = new Map<string, readonly number[]>(Object.entries({ ...colourNames, ...X11_NAMES }));

/** Red, green and blue, from the forms that XParseColor reads. */
function levelsOf(text: string): readonly number[] | undefined {
  const scaled = /^rgb:([\da-f]{1,4})\/([\da-f]{1,4})\/([\da-f]{1,4})$/.exec(text)?.slice(1);
  if (scaled) return scaled.map((digits) => Math.round((parseInt(digits, 16) * 255) / (16 ** digits.length - 1)));
  if (!/^#(?:[\da-f]{3}){1,4}$/.test(text)) return NAMES.get(text.replaceAll(' ', ''));
  // These digits are the high bits, so #f00 is #f00000.
  const length = (text.length - 1) / 3;
  return [0, 1, 2].map((part) =>
    parseInt(`${text.slice(1 + part * length, 1 + (part + 1) * length)}0`.slice(0, 2), 16),
  );
}

export class ProgramColours {
  private readonly colours = new Map<ColourSlot, Colour>();

  constructor(screen: Screen, onChange?: () => void) {
    screen.onColour((slot, text) => {
      if (text === undefined) this.colours.delete(slot);
      // A terminal ignores a colour that it cannot read.
      const rgb = levelsOf(text?.toLowerCase() ?? '')?.reduce((sum, level) => sum * 256 + level, 0);
      if (rgb !== undefined) this.colours.set(slot, TRUE_COLOUR + rgb);
      onChange?.();
    });
  }

  get changed(): boolean {
    return this.colours.size > 0;
  }

  get(slot: ColourSlot): Colour | undefined {
    return this.colours.get(slot);
  }

  /** The colours of a style as they now look. */
  of({ foreground, background, underlineColour }: Style): Pick<Style, 'foreground' | 'background' | 'underlineColour'> {
    return {
      foreground: this.get(foreground === DEFAULT_COLOUR ? 'foreground' : foreground) ?? foreground,
      background: this.get(background === DEFAULT_COLOUR ? 'background' : background) ?? background,
      underlineColour: this.get(underlineColour) ?? underlineColour,
    };
  }
}
