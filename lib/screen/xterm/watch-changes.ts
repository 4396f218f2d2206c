import { beforeCsi, beforeEscape, type Core, FULL_RESET } from './internals.js';

/** The rows whose text may have changed. Unlike the emulator's own list, it follows them through a plain scroll. */
export class Changes {
  top = 0;
  bottom = Infinity;

  constructor(private readonly core: Core) {
    const handler = core._inputHandler;
    const print = handler.print;
    const atCursor = (): void => this.mark(core._bufferService.buffer.y);
    handler.print = (codes, start, end) => {
      atCursor();
      print(codes, start, end);
      atCursor();
    };
    beforeCsi(core, 'KPX@', atCursor);
    beforeCsi(core, 'JLMST', () => this.markAll());
    beforeCsi(core, 'JK', () => this.markAll(), { prefix: '?' });
    for (const id of [FULL_RESET, { final: 'M' }, { intermediates: '#', final: '8' }]) {
      beforeEscape(core, id, () => this.markAll());
    }
  }

  markAll(): void {
    this.top = 0;
    this.bottom = Infinity;
  }

  clear(): void {
    this.top = Infinity;
    this.bottom = -1;
  }

  /** Call after the scrolling region has moved up by one line. */
  scrolled(): void {
    if (this.top > this.bottom) return;
    this.top = Math.max(0, this.top - 1);
    this.mark(this.core._bufferService.buffer.y);
  }

  private mark(row: number): void {
    if (row < this.top) this.top = row;
    if (row > this.bottom) this.bottom = row;
  }
}
