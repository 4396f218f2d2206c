import type { Terminal } from '@xterm/headless';
import type { Event } from '../stream/event.js';
import { parseSize, sameSize, type Size } from '../stream/size.js';
import { CSI, OSC, ST, WholeSequences } from './escapes.js';
import type { Line } from './style.js';
import { Buffers } from './xterm/buffers.js';
import { CellReader } from './xterm/cells.js';
import { clampCounts } from './xterm/counts.js';
import { Cursor } from './xterm/cursor.js';
import { beforeCsi, type Core, createTerminal, type ScreenBuffer } from './xterm/internals.js';
import { Boxed } from './xterm/margin-editor.js';
import { Margins } from './xterm/margins.js';
import { correctPrinting } from './xterm/printing.js';
import { Settings } from './xterm/watch-modes.js';
import { type Departures, watchDepartures } from './xterm/watch-scrolling.js';

/** The window title of screen and tmux, which the emulator would print. */
const SCREEN_TITLE = /\x1bk[^\x07\n\x18\x1a\x1b]*(?:\x07|\x1b\\)?/g;

/** A terminal emulator that works synchronously and keeps no history. */
export class Screen {
  readonly terminal: Terminal;
  readonly core: Core;
  readonly cells: CellReader;
  readonly margins: Margins;
  readonly cursor: Cursor;
  readonly buffers: Buffers;
  readonly settings: Settings;
  readonly sequences = new WholeSequences();

  constructor(
    size: Size,
    private readonly departures?: Departures,
  ) {
    ({ terminal: this.terminal, core: this.core } = createTerminal(size));
    this.cells = new CellReader(this.core);
    this.margins = new Margins(this.core);
    this.cursor = new Cursor(this.core, this.margins);
    this.buffers = new Buffers(this.core, this.cursor);
    this.settings = new Settings(this.terminal, this.core);
    correctPrinting(this.core, this.cursor);
    if (departures) watchDepartures(this.core, departures);
    this.buffers.onSwitch = () => departures?.switching?.();
    new Boxed(this.core, this.cursor, this.margins).onShift = () => departures?.shifted?.();
    clampCounts(this.core, departures !== undefined);
  }

  get size(): Size {
    return { cols: this.core._bufferService.cols, rows: this.core._bufferService.rows };
  }

  /** The screen that is shown. */
  get visible(): ScreenBuffer {
    return this.core._bufferService.buffer;
  }

  get normal(): ScreenBuffer {
    return this.core._bufferService.buffers.normal;
  }

  /** Acts on output and resizes, and ignores other events. */
  apply(event: Event): void {
    if (event.code === 'o') this.write(event.text);
    else if (event.code === 'r') this.resize(parseSize(event.text));
  }

  write(text: string): void {
    const whole = this.sequences.push(text);
    this.core._inputHandler.parse(whole.includes('\x1bk') ? whole.replace(SCREEN_TITLE, '') : whole);
  }

  resize(size: Size): void {
    if (sameSize(size, this.size)) return;
    const { terminal, normal } = this;
    this.cursor.unpark();
    this.margins.clear();
    // Lines that a smaller screen pushes off the top go into a passing history, from which they depart.
    terminal.options.scrollback = terminal.rows * Math.ceil(terminal.cols / Math.max(1, size.cols - 1));
    terminal.resize(size.cols, size.rows);
    for (let row = 0; row < normal.ybase; row++) this.departures?.squeezed?.(row);
    terminal.options.scrollback = 0;
    this.core._inputHandler._parser.precedingJoinState = 0;
  }

  /** Gives what a terminal would answer to queries. The emulator leaves out colours and sizes, so those are added. */
  onAnswer(listener: (answer: string) => void): void {
    this.terminal.onData(listener);
    for (const [code, colour] of [
      [10, 'cccc/cccc/cccc'],
      [11, '1212/1313/1414'],
      [12, 'cccc/cccc/cccc'],
    ] as const) {
      this.terminal.parser.registerOscHandler(code, (data) => {
        if (data === '?') listener(`${OSC}${code};rgb:${colour}${ST}`);
        return false;
      });
    }
    beforeCsi(this.core, 't', ({ params }) => {
      if (params[0] === 18) listener(`${CSI}8;${this.size.rows};${this.size.cols}t`);
    });
  }

  /** Tells of each sequence that the emulator does not act on. */
  onIgnored(listener: (name: string) => void): void {
    const parser = this.core._inputHandler._parser;
    parser.setCsiHandlerFallback((id) => listener(`CSI ${parser.identToString(id)}`));
    parser.setEscHandlerFallback((id) => listener(`ESC ${parser.identToString(id)}`));
    parser.setOscHandlerFallback((id) => listener(`OSC ${id}`));
    parser.setDcsHandlerFallback((id) => listener(`DCS ${parser.identToString(id)}`));
  }

  /** The rows of a screen, by default the visible one. */
  lines(styled: boolean, buffer = this.visible): Line[] {
    return Array.from({ length: this.size.rows }, (_, row) => this.cells.line(buffer.lines.get(row), styled));
  }
}
