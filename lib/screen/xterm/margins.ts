// Left and right margins (DECSLRM), which tmux and vim use to scroll one of two panes. The emulator has none.
import { beforeCsi, beforeEscape, beforeReset } from './hooks.js';
import type { Core, Params } from './internals.js';

const MARGINS_MODE = 69;

export class Margins {
  /** Whether `CSI s` sets margins instead of saving the cursor. */
  enabled = false;
  /** Whether the margins leave out any column. */
  narrowed = false;
  left = 0;
  private last = 0;

  constructor(private readonly core: Core) {
    for (const final of 'hl') {
      const setMode = ({ params, length }: Params): void => {
        for (let at = 0; at < length; at++) if (params[at] === MARGINS_MODE) this.enable(final === 'h');
      };
      beforeCsi(core, final, setMode, { prefix: '?' });
    }
    beforeReset(core, () => this.enable(false));
    beforeEscape(core, { intermediates: '#', final: '8' }, () => this.clear());
  }

  get right(): number {
    return this.narrowed ? this.last : this.core._bufferService.cols - 1;
  }

  get top(): number {
    return this.core._bufferService.buffer.scrollTop;
  }

  get bottom(): number {
    return this.core._bufferService.buffer.scrollBottom;
  }

  holds(column: number): boolean {
    return column >= this.left && column <= this.right;
  }

  /** How far left and right a cursor in a column can get. A margin stops it only from the inside. */
  reach(column: number): [number, number] {
    return [column < this.left ? 0 : this.left, column > this.right ? this.core._bufferService.cols - 1 : this.right];
  }

  private enable(on: boolean): void {
    this.enabled = on;
    if (!on) this.clear();
  }

  set(left: number, right: number): void {
    this.left = left;
    this.last = right;
    this.narrowed = left > 0 || right < this.core._bufferService.cols - 1;
  }

  clear(): void {
    this.left = 0;
    this.narrowed = false;
  }
}
