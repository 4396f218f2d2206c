// The player has one theme throughout. Where a program sets colours, it gets those that lasted longest.
import type { Screen } from '../../screen/screen.js';
import { DEFAULT_COLOUR } from '../../screen/style.js';
import type { ColourSlot } from '../../screen/terminal-modes.js';
import type { HeaderTheme } from '../../stream/header.js';
import type { Micros } from '../../stream/time.js';
import { ProgramColours } from '../image/program-colours.js';
import { headerTheme, resolveColour, type Theme } from '../theme.js';

/** A program that fades its colours would have no end of them. */
const MAX_THEMES = 1000;

export class LastingTheme {
  private readonly colours: ProgramColours;
  /** By the theme as JSON. */
  private readonly lengths = new Map<string, Micros>();
  private readonly given: string;
  /** Undefined once a colour has changed. */
  private current: string | undefined;
  private time: Micros = 0;

  constructor(
    screen: Screen,
    private readonly theme: Theme,
  ) {
    this.colours = new ProgramColours(screen, () => (this.current = undefined));
    this.given = this.inForce();
  }

  /** Call it before the screen gets an event of this time. */
  advance(time: Micros): void {
    this.current ??= this.inForce();
    const length = this.lengths.get(this.current);
    if (length !== undefined || this.lengths.size < MAX_THEMES)
      this.lengths.set(this.current, (length ?? 0) + time - this.time);
    this.time = time;
  }

  /** Undefined if that is the theme that was given. */
  end(): HeaderTheme | undefined {
    // The last colours win where no time has passed.
    this.advance(this.time + 1);
    const [longest] = [...this.lengths].reduce((best, next) => (next[1] > best[1] ? next : best));
    return longest === this.given ? undefined : (JSON.parse(longest) as HeaderTheme);
  }

  private inForce(): string {
    const { theme, colours } = this;
    const set = (slot: ColourSlot): string | undefined => resolveColour(colours.get(slot) ?? DEFAULT_COLOUR, theme);
    return JSON.stringify(
      headerTheme({
        foreground: set('foreground') ?? theme.foreground,
        background: set('background') ?? theme.background,
        palette: theme.palette.map((colour, index) => set(index) ?? colour),
      }),
    );
  }
}
