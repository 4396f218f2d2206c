// The emulator's fast path: printable ASCII that fits on its row is stored straight into the cells.
// A property test holds it equal to the emulator's own printing, which gets everything else.
import { BACKGROUND, CELL, type Core } from './internals.js';

const NARROW = 1 << CELL.widthShift;

/** Returns false, with nothing that matters changed, if the text needs the emulator. */
export function printAscii(core: Core, codes: Uint32Array, start: number, end: number): boolean {
  const { _inputHandler: handler, _bufferService: service } = core;
  const { buffer } = service;
  const { fg, bg } = handler._curAttrData;
  const stop = buffer.x + end - start;
  if (stop > service.cols || end === start || bg & BACKGROUND.extended) return false;
  if (core._charsetService.charset || core.coreService.modes.insertMode) return false;
  const data = buffer.lines.get(buffer.y)._data;
  // Half of a wide character at either end has to be rubbed out.
  if (buffer.x > 0 && (data[(buffer.x - 1) * CELL.words] ?? 0) >>> CELL.widthShift === 2) return false;
  if (stop < service.cols && data[stop * CELL.words] === 0) return false;
  let all = 0;
  for (let at = start; at < end; at++) all |= (codes[at] ?? 0) + 1;
  if (all > 0x7f) return false;
  let word = buffer.x * CELL.words;
  for (let at = start; at < end; at++) {
    data[word] = (codes[at] ?? 0) | NARROW;
    data[word + 1] = fg;
    data[word + 2] = bg;
    word += CELL.words;
  }
  buffer.x = stop;
  core.asciiState ??= core.unicodeService.charProperties(0x61, 0);
  handler._parser.precedingJoinState = core.asciiState;
  return true;
}
