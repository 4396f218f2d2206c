// Notes in each cell where in the output its character came from. The note takes the place of the foreground, so that
// the emulator moves it with the cell through every scroll, insertion and reflow.
import type { RowTrace } from '../style.js';
import { replaceMethod } from './hooks.js';
import { type BufferLine, CELL, type Core } from './internals.js';
import type { Margins } from './margins.js';

export class Origins {
  /** The origin of the text being parsed, and whether any character in it takes two units. */
  private base = 0;
  private hasPairs = false;
  /** How many characters have been looked at for pairs. `base` has moved on by one for each pair. */
  private counted = 0;
  private latest = 0;

  constructor(core: Core, margins: Margins) {
    const { _inputHandler: handler, _bufferService: service } = core;
    replaceMethod(handler, 'print', (print) => (codes, start, end) => {
      const fits = !margins.narrowed && service.buffer.x + end - start <= service.cols;
      // A repeat prints from a buffer of its own.
      const repeats = codes !== handler._parseBuffer;
      if (fits && !repeats && isAscii(codes, start, end)) {
        print(codes, start, end);
        const { x, y, lines } = service.buffer;
        const data = lines.get(y)._data;
        const shift = this.originOf(codes, start) - start;
        for (let at = start; at < end; at++) data[(x - end + at) * CELL.words + 1] = shift + at;
        this.latest = shift + end - 1;
        return;
      }
      for (let at = start; at < end; at++) {
        if (!repeats) this.latest = this.originOf(codes, at);
        handler._curAttrData.fg = this.latest >>> 0;
        print(codes, at, at + 1);
      }
    });
  }

  /** Call before each parse. */
  begin(origin: number, text: string): void {
    this.base = origin;
    this.hasPairs = /[\ud800-\udbff]/.test(text);
    this.counted = 0;
  }

  trace({ _data: data, _combined: combined, length }: BufferLine): RowTrace {
    const origins: number[] = [];
    const columns: number[] = [];
    for (let x = 0; x < length;) {
      const content = data[x * CELL.words] ?? 0;
      // A cell has room for 32 bits, and its character is surely among the last 2^32.
      const age = (this.latest - (data[x * CELL.words + 1] ?? 0)) >>> 0;
      const single = (content & CELL.codePoint) > 0xffff ? 2 : 1;
      const units = content & CELL.combined ? (combined[x]?.length ?? 0) : single;
      for (let unit = 0; unit < units; unit++) {
        origins.push(unit === 0 && content & CELL.hasContent ? this.latest - age : -1);
        columns.push(x);
      }
      x += content >>> CELL.widthShift || 1;
    }
    return { origins, columns };
  }

  private originOf(codes: Uint32Array, at: number): number {
    for (; this.hasPairs && this.counted < at; this.counted++) if ((codes[this.counted] ?? 0) > 0xffff) this.base++;
    return this.base + at;
  }
}

function isAscii(codes: Uint32Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if ((codes[at] ?? 0) > 0x7e) return false;
  return true;
}
