// The emulator as the library offers it: less than lib/screen has, since all of this must keep working.
import { Screen as PlainScreen } from '../screen/screen.js';
import { type Colour as PackedColour, DEFAULT_COLOUR, type Style, TRUE_COLOUR } from '../screen/style.js';
import { aWholeNumber, checked, satisfying } from '../stream/checks.js';
import { Event } from '../stream/event.js';
import { DEFAULT_SIZE, type Size } from '../stream/size.js';
import { WholeCharacters } from '../stream/utf8.js';
import { aSize, someData } from './arguments.js';

/** A number of the 256-colour palette, or `#rrggbb`. Undefined is the terminal's default. */
export type Colour = number | string | undefined;

export interface Cell extends Pick<
  Style,
  'bold' | 'faint' | 'italic' | 'underline' | 'blink' | 'inverse' | 'hidden' | 'strike' | 'overline' | 'link'
> {
  /** A character with those that combine with it. An empty cell holds a space. */
  readonly text: string;
  readonly column: number;
  /** 1, or 2 for a wide character. */
  readonly width: number;
  readonly foreground: Colour;
  readonly background: Colour;
}

export interface Cursor {
  readonly column: number;
  readonly row: number;
  readonly visible: boolean;
}

function unpacked(colour: PackedColour): Colour {
  if (colour === DEFAULT_COLOUR) return undefined;
  return colour < TRUE_COLOUR ? colour : `#${(colour - TRUE_COLOUR).toString(16).padStart(6, '0')}`;
}

const anEvent = satisfying<Event>('an event; use Event.of', (value) => value instanceof Event);

/** A terminal emulator that works synchronously and keeps no history. Rows and columns count from 0. */
export class Screen {
  readonly #screen: PlainScreen;
  readonly #characters = new WholeCharacters();

  constructor(size: Size = DEFAULT_SIZE) {
    this.#screen = new PlainScreen(checked('size', size, aSize));
  }

  get size(): Size {
    return this.#screen.size;
  }

  get cursor(): Cursor {
    return this.#screen.cursor;
  }

  /** Whether a full-screen program has switched to the alternate screen. */
  get onAlternate(): boolean {
    return this.#screen.onAlternate;
  }

  get title(): string | undefined {
    return this.#screen.title;
  }

  /** Acts on output and resizes, and ignores other events. */
  apply(event: Event): void {
    this.#screen.apply(checked('event', event, anEvent));
  }

  /** Bytes are UTF-8, and a character may be split between calls. */
  write(output: string | Uint8Array): void {
    const data = checked('output', output, someData);
    this.#screen.write(typeof data === 'string' ? data : this.#characters.push(Buffer.from(data)).toString());
  }

  resize(size: Size): void {
    this.#screen.resize(checked('size', size, aSize));
  }

  /** The text of every row, without the spaces at its end. */
  lines(): string[] {
    return this.#screen.lines().map(({ text }) => text);
  }

  /** The rows joined by line feeds, without the blank ones at the end. */
  text(): string {
    return this.lines().join('\n').trimEnd();
  }

  /** The characters of a row, from edge to edge. */
  cells(row: number): Cell[] {
    return this.#screen.cells(checked('row', row, aWholeNumber(0, this.size.rows - 1))).map(({ style, ...place }) => {
      const { bold, faint, italic, underline, blink, inverse, hidden, strike, overline, link } = style;
      const colours = { foreground: unpacked(style.foreground), background: unpacked(style.background) };
      return { ...place, ...colours, bold, faint, italic, underline, blink, inverse, hidden, strike, overline, link };
    });
  }
}
