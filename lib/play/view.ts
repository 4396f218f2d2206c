import type { Tty } from '../pty/tty.js';
import { CSI, WholeSequences } from '../screen/escapes.js';
import { moveTo } from '../screen/paint.js';
import { withoutQueries } from '../screen/queries.js';
import { Screen } from '../screen/screen.js';
import { Viewport } from '../screen/viewport.js';
import { fitWidth, widthOf } from '../screen/width.js';
import { printable } from '../stream/errors.js';
import { sameSize, type Size } from '../stream/size.js';
import { encodeLossless } from '../stream/utf8.js';
import { TerminalReset } from './terminal-reset.js';

/** Cursor addresses, margins and the alternate screen. */
const PLACES = /\x1b\[(?:[\d;]*[Hfdr]|\?[\d;]*(?:47|1049)h)/;

export interface ViewOptions {
  /** Pass output on untouched for as long as that is possible. */
  readonly raw?: boolean;
}

/**
 * Shows output on the user's terminal. It passes straight through while that gives the right picture. Once the
 * recording is too large, jumps, or shares the terminal with a line of ours, an emulator stands in between.
 */
export class View {
  private readonly screen: Screen;
  private readonly sequences = new WholeSequences();
  private reset = new TerminalReset();
  private viewport: Viewport | undefined;
  private size: Size;
  private footer: string | undefined;
  private panel: readonly string[] = [];
  private closed = false;

  constructor(
    private readonly terminal: Tty,
    size: Size,
    private readonly options: ViewOptions = {},
  ) {
    this.screen = new Screen(size);
    this.size = terminal.size();
    this.checkFit();
  }

  get cols(): number {
    return this.size.cols;
  }

  write(output: string): void {
    this.screen.write(output.toWellFormed());
    if (this.viewport) return this.draw();
    const whole = this.sequences.push(output);
    if (this.dependsOnSize(whole)) {
      this.emulate();
      return this.draw();
    }
    const text = this.options.raw ? whole : withoutQueries(whole);
    this.terminal.write(encodeLossless(this.reset.note(text) + text));
  }

  /** The recording's size has changed. */
  resize(size: Size): void {
    this.screen.resize(size);
    this.checkFit();
  }

  /** The terminal has a new size, or someone else has drawn on it. */
  refresh(): void {
    this.size = this.terminal.size();
    this.viewport?.reset();
    this.checkFit();
  }

  /** Shows a line in the terminal's last row, or none. */
  setFooter(text: string | undefined): void {
    this.footer = text;
    if (text !== undefined) this.emulate();
    this.draw();
  }

  /** Shows lines in place of the first rows. */
  setPanel(lines: readonly string[]): void {
    this.panel = lines;
    this.emulate();
    this.draw();
  }

  emulate(): void {
    if (this.viewport ?? this.closed) return;
    this.viewport = new Viewport();
    // What the terminal shows scrolls into its history, instead of being wiped.
    this.terminal.write(this.reset.undo() + '\n'.repeat(this.size.rows - 1));
  }

  /** Lends the terminal to the shell. Afterwards it is drawn afresh. */
  lend(meanwhile: () => void): void {
    this.close();
    meanwhile();
    this.closed = false;
    this.viewport = undefined;
    this.reset = new TerminalReset();
  }

  /** Leaves the last picture, and the terminal fit for a prompt. */
  close(): void {
    if (this.closed) return;
    this.footer = undefined;
    this.panel = [];
    this.draw();
    this.closed = true;
    const below = this.viewport?.bottom(this.screen);
    const place =
      below === undefined ? '' : below === 0 ? moveTo(0, 0) : `${moveTo(0, Math.min(below, this.size.rows) - 1)}\n`;
    this.terminal.write(below === undefined ? this.reset.undo() : `${place}${CSI}?25h`);
  }

  /** Whether output that the screen has just taken would look different on this terminal. Plain lines would not. */
  private dependsOnSize(output: string): boolean {
    const { size } = this.screen;
    if (this.options.raw === true || sameSize(size, this.size)) return false;
    const wraps = (): boolean =>
      Array.from({ length: size.rows }, (_, row) => this.screen.isWrapped(row)).includes(true);
    return PLACES.test(output) || (size.cols !== this.size.cols && wraps());
  }

  private checkFit(): void {
    const { cols, rows } = this.screen.size;
    if (!this.options.raw && (cols > this.size.cols || rows > this.size.rows)) this.emulate();
    this.draw();
  }

  private draw(): void {
    if (!this.viewport || this.closed) return;
    const { cols, rows } = this.size;
    const bar = (text: string): string => {
      const fitted = fitWidth(printable(text), cols);
      return `${CSI}7m${fitted}${' '.repeat(cols - widthOf(fitted))}`;
    };
    const overlay = new Map(this.panel.map((line, row) => [row, bar(line)]));
    if (this.footer !== undefined) overlay.set(rows - 1, bar(this.footer));
    const room = Math.max(1, rows - Number(this.footer !== undefined));
    this.terminal.write(this.viewport.draw(this.screen, this.size, room, overlay));
  }
}
