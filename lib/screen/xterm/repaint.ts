// Rebuilds a terminal's whole state from the emulator's. It uses no reset, which would wipe the viewer's history.
import { CSI, ESC } from '../escapes.js';
import { type Inset, moveTo } from '../paint.js';
import { PLAIN } from '../style.js';
import type { Saved } from './buffers.js';
import { textOfCells } from './cells.js';
import type { Emulator } from './emulator.js';
import { BACKGROUND, type ScreenBuffer } from './internals.js';
import { Painter, PLAIN_DRAWING } from './painter.js';

/** Ends any sequence that the terminal is in the middle of. */
const CANCEL = '\x18';

/** By the number of the character set: what designates it, and what shifts it in. */
const DESIGNATE = ['(', ')', '*', '+'];
const SHIFT = ['\x0f', '\x0e', `${ESC}n`, `${ESC}o`];

const mode = (name: string, on: boolean): string => `${CSI}${name}${on ? 'h' : 'l'}`;

const NO_SIDE_MARGINS = mode('?69', false);

const sideMargins = (left: number, right: number): string => `${mode('?69', true)}${CSI}${left + 1};${right + 1}s`;

/** The margins that are in force while the cursor is placed. */
interface Box {
  readonly top: number;
  readonly left: number;
  readonly right: number;
}

class Repaint extends Painter {
  constructor(
    source: Emulator,
    private readonly inset?: Inset,
  ) {
    super(source, inset?.top);
  }

  everything(): void {
    const { buffers, core, modes } = this.source;
    const { normal, alt } = core._bufferService.buffers;
    this.add(CANCEL, `${CSI}?1047l${CSI}r`, NO_SIDE_MARGINS, PLAIN_DRAWING, modes.restore());
    this.tabs();
    this.buffer(normal);
    const altSaved = alt.savedX > 0 || alt.savedY > 0 || buffers.saved(alt) !== buffers.initial;
    if (!buffers.onAlternate && (altSaved || alt.lines.length > 0)) {
      this.add(`${CSI}?47h`);
      if (alt.lines.length > 0) this.buffer(alt);
      this.savedCursor(alt, `${ESC}7`);
      this.add(alt.lines.length > 0 ? `${CSI}?47l` : `${CSI}?1047l`);
    }
    // tmux gives the cursor back on leaving only if mode 1049 was the way in.
    const bySaving = buffers.onAlternate && normal.savedY === normal.y;
    this.savedCursor(normal, bySaving ? `${CSI}?1049h` : `${ESC}7`);
    if (buffers.onAlternate) {
      if (!bySaving) this.add(moveTo(normal.x, this.top + normal.y), `${CSI}?47h`);
      this.tabs();
      this.buffer(alt);
      this.savedCursor(alt, `${ESC}7`);
    }
    const { isCursorHidden, decPrivateModes } = core.coreService;
    this.add(mode('?25', !isCursorHidden), mode('?45', decPrivateModes.reverseWraparound));
    this.add(mode('20', this.source.terminal.options.convertEol === true));
    this.resume();
  }

  /** From the modes of `PLAIN_DRAWING`: margins, cursor, pen and all that printing depends on. */
  resume(): void {
    const { size, cursor, core, buffers, margins } = this.source;
    const { visible } = buffers;
    const { scrollTop, scrollBottom, y } = visible;
    const whole = !this.inset && scrollTop === 0 && scrollBottom === size.rows - 1;
    this.add(whole ? `${CSI}r` : `${CSI}${this.top + scrollTop + 1};${this.top + scrollBottom + 1}r`);
    if (margins.enabled) this.add(sideMargins(margins.left, margins.right));
    const box = { top: scrollTop, left: margins.left, right: margins.right };
    const state = buffers.current();
    const next = cursor.column + Number(cursor.wrapPending);
    const line = visible.lines.get(y);
    const { insertMode } = core.coreService.modes;
    const modes = mode('4', insertMode) + mode('?7', core.coreService.decPrivateModes.wraparound);
    const last = this.startOf(line, Math.max(0, next - 1));
    const justPrinted = core._inputHandler._parser.precedingJoinState !== 0 && next > 0;
    if (
      !justPrinted ||
      this.source.cells.styleAt(line, last).key !==
        this.source.cells.style(state.pen.fg, state.pen.bg, state.pen.extended).key
    ) {
      this.place(visible, cursor.column, y, state, box);
      this.add(modes);
      return;
    }
    // A repeat or a combining character may follow, and needs the last character to be the last thing printed.
    this.place(visible, last, y, { ...state, wrapPending: false }, box);
    this.add(insertMode ? `${CSI}${next - last}P` : '', modes, textOfCells(line, last, last + 1));
  }

  private tabs(): void {
    if (!this.source.modes.touched('tabs')) return;
    const stops = Object.entries(this.source.buffers.visible.tabs).filter(
      ([column, set]) => set && Number(column) < this.source.size.cols,
    );
    this.add(`${CSI}3g`, ...stops.map(([column]) => `${CSI}${Number(column) + 1}G${ESC}H`));
  }

  private savedCursor(buffer: ScreenBuffer, save: string): void {
    const state = this.source.buffers.saved(buffer);
    const { cols, rows } = this.source.size;
    const wrapPending = state.wrapPending && buffer.lines.length > 0;
    const column = Math.min(buffer.savedX, cols - 1);
    const row = Math.min(buffer.savedY, rows - 1);
    this.place(buffer, column, row, { ...state, wrapPending }, { top: 0, left: 0, right: cols - 1 });
    this.add(save, PLAIN_DRAWING);
  }

  /** Sets all that DECSC saves. */
  private place(buffer: ScreenBuffer, column: number, row: number, state: Saved, box: Box): void {
    const { size } = this.source;
    const { visible } = this.source.buffers;
    const edge = column > box.right ? size.cols - 1 : box.right;
    const origin = state.origin && !this.inset;
    const move = (x: number): void =>
      origin ? this.move(Math.max(0, x - box.left), Math.max(0, row - box.top)) : this.move(x, row);
    if (origin) this.add(`${CSI}?6h`);
    if (state.wrapPending) {
      // Only printing in the last column leaves a wrap pending, and only a back-tab moves on from there and keeps it.
      const lendsStop = column > 0 && column < edge && !visible.tabs[column];
      if (lendsStop) move(column);
      if (lendsStop) this.add(`${ESC}H`);
      const line = buffer.lines.get(row);
      move(this.startOf(line, edge));
      this.character(line, this.startOf(line, edge));
      let stops = 0;
      for (let at = edge; at > column; at = visible.prevStop(at)) stops++;
      this.add(stops > 0 ? `${CSI}${stops}Z` : '', lendsStop ? `${CSI}g` : '');
    } else {
      move(column);
    }
    const { fg, bg, extended } = state.pen;
    // The pen keeps an underline colour even while it does not underline, when the flag is off.
    this.pen(this.source.cells.style(fg, bg | BACKGROUND.extended, extended));
    const sets = DESIGNATE.map((designate, set) => ESC + designate + this.source.charsets.finalOf(state.charsets[set]));
    this.add(...sets, SHIFT[state.shift] ?? '');
  }
}

export function repaint(emulator: Emulator, inset?: Inset): string {
  const painter = new Repaint(emulator, inset);
  painter.everything();
  return painter.output;
}

export function aside(emulator: Emulator, drawing: string, inset?: Inset): string {
  const painter = new Repaint(emulator, inset);
  painter.add(emulator.margins.enabled ? NO_SIDE_MARGINS : '', PLAIN_DRAWING);
  painter.pen(PLAIN);
  painter.add(drawing, `${CSI}0m`);
  painter.resume();
  return painter.output;
}
