// Makes the cursor move as in xterm 379 where the emulator differs: with a wrap pending, in origin mode, and backwards.
import { beforeEscape, replaceCsi, replaceMethod } from './hooks.js';
import type { Core } from './internals.js';
import type { Margins } from './margins.js';

/**
 * After printing in the last column, xterm stays there and sets a flag. The emulator goes one column further instead,
 * so that erasing there misses the last character.
 */
export class Cursor {
  /** The column, if a back-tab has moved the cursor while the wrap is still pending. */
  private parked: number | undefined;

  constructor(
    private readonly core: Core,
    private readonly margins: Margins,
  ) {
    const { _inputHandler: handler, _bufferService: service } = core;
    replaceMethod(handler, '_restrictCursor', (restrict) => () => {
      this.cancelWrap();
      restrict();
      if (margins.narrowed && core.coreService.decPrivateModes.origin)
        service.buffer.x = Math.min(service.buffer.x, margins.right);
    });
    replaceMethod(handler, 'lineFeed', (lineFeed) => () => {
      this.cancelWrap();
      return lineFeed();
    });
    replaceMethod(handler, '_setCursor', (setCursor) => (column, row) => {
      this.parked = undefined;
      setCursor(column + this.originColumn, row);
    });
    replaceMethod(handler, '_moveCursor', () => (columns, rows) => {
      this.moveTo(this.within(this.column + columns), service.buffer.y + rows);
    });
    replaceMethod(handler, 'backspace', () => () => this.back(1));
    replaceMethod(handler, 'tab', () => () => this.tab(1));
    replaceCsi(core, 'D', (count) => this.back(count));
    replaceCsi(core, 'I', (count) => this.tab(count));
    replaceCsi(core, 'Z', (count) => this.tab(-count));
    replaceCsi(core, 'G`', (column) => this.moveTo(this.originColumn + column - 1, service.buffer.y));
    replaceCsi(core, 'a', (count) => this.moveTo(this.column + count, service.buffer.y));
    replaceCsi(core, 'd', (row) => handler._setCursor(this.column - this.originColumn, row - 1));
    for (const [final, move] of [
      ['E', 'cursorDown'],
      ['F', 'cursorUp'],
    ] as const) {
      replaceCsi(core, final, (count) => {
        handler[move]({ params: [count], length: 1 });
        this.toLineStart();
      });
    }
    core._inputHandler._parser.registerEscHandler({ final: 'H' }, () => {
      service.buffer.tabs[this.column] = true;
      return true;
    });
    core._inputHandler._parser.registerCsiHandler({ final: 'g' }, ({ params }) => {
      if (params[0] === 0) service.buffer.tabs[this.column] = false;
      return params[0] === 0;
    });
    // The alignment pattern also resets the margins and origin mode.
    beforeEscape(core, { intermediates: '#', final: '8' }, () => {
      core.coreService.decPrivateModes.origin = false;
      service.buffer.scrollTop = 0;
      service.buffer.scrollBottom = service.rows - 1;
    });
  }

  get wrapPending(): boolean {
    return this.core._bufferService.buffer.x >= this.core._bufferService.cols;
  }

  get column(): number {
    const { buffer, cols } = this.core._bufferService;
    return buffer.x < cols ? buffer.x : (this.parked ?? cols - 1);
  }

  get row(): number {
    return this.core._bufferService.buffer.y;
  }

  get visible(): boolean {
    return !this.core.coreService.isCursorHidden;
  }

  /** The column that positions count from. */
  get originColumn(): number {
    return this.core.coreService.decPrivateModes.origin ? this.margins.left : 0;
  }

  home(): void {
    this.core._inputHandler._setCursor(0, 0);
  }

  toLineStart(): void {
    this.setColumn(Math.max(this.originColumn, this.within(0)), false);
  }

  /** Puts the cursor in a column of its row. */
  setColumn(column: number, wrapPending: boolean): void {
    const { buffer, cols } = this.core._bufferService;
    buffer.x = wrapPending ? cols : column;
    this.parked = wrapPending && column < cols - 1 ? column : undefined;
  }

  /** Call before printing and resizing, which know nothing of a parked column. */
  unpark(): void {
    if (this.parked === undefined) return;
    if (!this.core.coreService.decPrivateModes.wraparound) this.cancelWrap();
    this.parked = undefined;
  }

  /** To a place on the screen, kept within the margins in origin mode. */
  moveTo(column: number, row: number): void {
    const { buffer, cols } = this.core._bufferService;
    buffer.x = Math.min(column, cols - 1);
    buffer.y = row;
    this.core._inputHandler._restrictCursor();
  }

  /** The nearest column that the cursor can get to without crossing a margin. */
  private within(column: number): number {
    const [left, right] = this.margins.reach(this.column);
    return Math.max(left, Math.min(column, right));
  }

  private cancelWrap(): void {
    this.setColumn(this.column, false);
  }

  /** Tabs leave a pending wrap pending. */
  private tab(count: number): true {
    const { buffer } = this.core._bufferService;
    let { column } = this;
    for (let left = Math.abs(count); left > 0; left--)
      column = count > 0 ? buffer.nextStop(column) : buffer.prevStop(column);
    this.setColumn(
      count > 0 ? Math.min(column, this.margins.right) : Math.max(column, this.originColumn),
      this.wrapPending,
    );
    return true;
  }

  /** With reverse wrap, the cursor goes on from the end of the row above, and from the top to the bottom. */
  private back(count: number): true {
    const { buffer, rows } = this.core._bufferService;
    const { wraparound, reverseWraparound } = this.core.coreService.decPrivateModes;
    if (!wraparound || !reverseWraparound) {
      this.setColumn(this.within(this.column - count), false);
      return true;
    }
    const [left] = this.margins.reach(this.column);
    const cols = this.margins.right + 1 - left;
    const cells = rows * cols;
    const cell = (((buffer.y * cols + this.column - left + Number(this.wrapPending) - count) % cells) + cells) % cells;
    buffer.y = Math.floor(cell / cols);
    this.setColumn(left + (cell % cols), false);
    return true;
  }
}
