import type { Cursor } from './cursor.js';
import { printAscii } from './fast-print.js';
import { replaceMethod } from './hooks.js';
import { CELL, type Core } from './internals.js';

/** No character before this one combines with another. */
const FIRST_COMBINING = 0x300;

/** Far more than any script puts on one letter. A repeat would multiply a longer one. */
const MAX_CLUSTER = 32;

/** A character of each width, to describe the cell that a combining one joins. */
const NARROW = 0x61;
const WIDE = 0x3042;

/** Corrects printing: a combining character joins the one before it, even across a change of colour. */
export function correctPrinting(core: Core, cursor: Cursor): void {
  const { _inputHandler: handler, _bufferService: service, unicodeService } = core;
  replaceMethod(handler, 'print', (print) => (codes, start, end) => {
    cursor.unpark();
    const first = codes[start] ?? 0;
    const { buffer } = service;
    if (
      first >= FIRST_COMBINING &&
      handler._parser.precedingJoinState === 0 &&
      buffer.x > 0 &&
      unicodeService.wcwidth(first) === 0
    ) {
      const before = buffer.lines.get(buffer.y)._data[(buffer.x - 1) * CELL.words] ?? 0;
      handler._parser.precedingJoinState = unicodeService.charProperties(before === 0 ? WIDE : NARROW, 0);
    }
    if (printAscii(core, codes, start, end)) return;
    print(codes, start, end);
    const { _combined: combined } = buffer.lines.get(buffer.y);
    for (const x of [buffer.x - 1, buffer.x - 2]) {
      if ((combined[x]?.length ?? 0) > MAX_CLUSTER) combined[x] = combined[x]?.slice(0, MAX_CLUSTER).toWellFormed();
    }
  });
}
