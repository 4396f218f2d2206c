// @xterm/headless with our corrections. Outside this folder only `Screen` uses it.
import type { Terminal } from '@xterm/headless';
import type { Size } from '../../stream/size.js';
import type { Micros } from '../../stream/time.js';
import type { ChangedRows } from '../changed-rows.js';
import { CSI, OSC, ST } from '../escapes.js';
import type { ScreenListener } from '../listener.js';
import type { Cell, CursorShape, Line, RowTrace, Style } from '../style.js';
import { type ColourListener, TerminalModes } from '../terminal-modes.js';
import { Buffers } from './buffers.js';
import { CellReader, endsInSpace } from './cells.js';
import { CharsetNames } from './charset-names.js';
import { clampCounts } from './counts.js';
import { Cursor } from './cursor.js';
import { beforeCsi } from './hooks.js';
import { type Core, createTerminal } from './internals.js';
import { MarginEditor } from './margin-editor.js';
import { Margins } from './margins.js';
import { Pens } from './pens.js';
import { correctPrinting } from './printing.js';
import { watchChanges } from './watch-changes.js';
import { watchColours, watchModes } from './watch-modes.js';
import { Origins } from './watch-origins.js';
import { watchScrolling } from './watch-scrolling.js';
import { watchTimes } from './watch-times.js';

/** Each costs time, so it is attached only when asked for. */
interface Watchers {
  readonly listener?: ScreenListener;
  readonly changes?: ChangedRows;
  readonly now?: () => Micros;
  readonly traced?: boolean;
}

export class Emulator {
  readonly terminal: Terminal;
  readonly core: Core;
  readonly cells: CellReader;
  readonly pens: Pens;
  readonly margins: Margins;
  readonly cursor: Cursor;
  readonly buffers: Buffers;
  readonly charsets: CharsetNames;
  readonly modes = new TerminalModes();
  readonly origins: Origins | undefined;
  private readonly listener: ScreenListener | undefined;

  /**
   * This is the order of all replacements. Of those that share a method or a sequence, the last runs first, and
   * decides whether the earlier ones run.
   */
  constructor(size: Size, { listener, changes, now, traced }: Watchers) {
    const { terminal, core } = createTerminal(size);
    this.terminal = terminal;
    this.core = core;
    this.listener = listener;

    // 1. Corrections, which stand in for the emulator's own handling.
    this.cells = new CellReader(core);
    this.margins = new Margins(core);
    this.cursor = new Cursor(core, this.margins);
    this.buffers = new Buffers(core, this.cursor, () => listener?.switching?.());
    correctPrinting(core, this.cursor);

    // 2. Watchers of sequences, which must run before a correction takes the sequence for itself.
    this.charsets = new CharsetNames(core);
    watchModes(terminal, core, this.modes);
    if (listener) watchScrolling(core, listener);

    // 3. Between side margins this takes over from the above: it prints a character at a time, and no row scrolls off.
    new MarginEditor(core, this.cursor, this.margins, () => listener?.shifted?.());

    // 4. Counts are clamped before any of the above loops over them.
    clampCounts(core, listener !== undefined);

    // 5. Watchers of printing, which must see it between side margins too.
    if (changes) watchChanges(core, changes);
    if (now) watchTimes(core, now);
    this.origins = traced ? new Origins(core, this.margins) : undefined;

    this.pens = new Pens(core, this.cells);
  }

  get size(): Size {
    return { cols: this.core._bufferService.cols, rows: this.core._bufferService.rows };
  }

  get applicationCursorKeys(): boolean {
    return this.terminal.modes.applicationCursorKeysMode;
  }

  get cursorShape(): CursorShape {
    return this.core.coreService.decPrivateModes.cursorStyle ?? 'block';
  }

  get pen(): Style {
    const { fg, bg, extended } = this.core._inputHandler._curAttrData;
    return this.cells.style(fg, bg, extended);
  }

  get drawsPlainly(): boolean {
    const { modes, decPrivateModes } = this.core.coreService;
    return !modes.insertMode && !decPrivateModes.origin && !this.cursor.wrapPending;
  }

  get scrollsPlainly(): boolean {
    const { margins, core } = this;
    const { modes, decPrivateModes } = core.coreService;
    const wholeScreen = !margins.narrowed && margins.top === 0 && margins.bottom === this.size.rows - 1;
    const printsAsGiven = decPrivateModes.wraparound && !modes.insertMode && !core._charsetService.charset;
    return wholeScreen && printsAsGiven && core._inputHandler._parser.currentState === 0;
  }

  /** Takes whole sequences. */
  write(output: string): void {
    this.core._inputHandler.parse(output);
  }

  resize(size: Size): void {
    const { terminal } = this;
    const { normal } = this.buffers;
    this.cursor.unpark();
    this.margins.clear();
    // Lines that a smaller screen pushes off the top go into a passing history, where the listener can read them.
    terminal.options.scrollback = terminal.rows * Math.ceil(terminal.cols / Math.max(1, size.cols - 1));
    terminal.resize(size.cols, size.rows);
    for (let row = 0; row < normal.ybase; row++) this.listener?.squeezed?.(row);
    terminal.options.scrollback = 0;
    // An alternate screen that is not in use keeps its old height, and would then keep a history.
    this.core._bufferService.buffers.alt.lines.maxLength = size.rows;
    this.core._inputHandler._parser.precedingJoinState = 0;
  }

  line(row: number, ofNormal: boolean, styled: boolean, unwrap: boolean): Line {
    const { lines } = ofNormal ? this.buffers.normal : this.buffers.visible;
    const continued = unwrap && row + 1 < lines.length && lines.get(row + 1).isWrapped;
    return this.cells.line(lines.get(row), styled, continued);
  }

  cellsOf(row: number): Cell[] {
    return this.cells.cells(this.buffers.visible.lines.get(row));
  }

  trace(row: number): RowTrace {
    if (!this.origins) throw new Error('this screen is not traced');
    return this.origins.trace(this.buffers.visible.lines.get(row));
  }

  isWrapped(row: number): boolean {
    const { buffer, rows } = this.core._bufferService;
    return row < rows && buffer.lines.get(row).isWrapped;
  }

  endsInSpace(row: number): boolean {
    return endsInSpace(this.buffers.visible.lines.get(row));
  }

  normalRowId(row = this.buffers.normal.y): object {
    return this.buffers.normal.lines.get(row);
  }

  /** The emulator does not answer queries for colours and sizes, so those are added. */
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

  onColour(listener: ColourListener): void {
    watchColours(this.terminal, this.core, listener);
  }

  onIgnored(listener: (name: string) => void): void {
    const parser = this.core._inputHandler._parser;
    parser.setCsiHandlerFallback((id) => listener(`CSI ${parser.identToString(id)}`));
    parser.setEscHandlerFallback((id) => listener(`ESC ${parser.identToString(id)}`));
    parser.setOscHandlerFallback((id) => listener(`OSC ${id}`));
    parser.setDcsHandlerFallback((id) => listener(`DCS ${parser.identToString(id)}`));
  }
}
