// The text of the rows that plain lines of ASCII take, made in one pass over their bytes.
import { CR, ERASE, ESCAPE, FIRST_FINAL, LF, SPACE } from './plain-lines.js';

let room = Buffer.alloc(0);

/** Whether four bytes of ASCII hold no control. The subtraction borrows from any that is below a space. */
const isPrintable = (word: number): boolean => ((word - 0x20202020) & 0x80808080) === 0;

/**
 * Each row is trimmed and ends in a line feed. Undefined if the lines hold a tab or
 * other than ASCII, or erase at the right edge, which rubs out a character.
 */
export function asciiRows(lines: string, cols: number): string | undefined {
  if (room.length < 3 * lines.length) room = Buffer.allocUnsafeSlow(6 * lines.length);
  // The rows are at most twice as long as the lines, and go after those.
  const size = room.write(lines);
  if (size > lines.length) return undefined;
  const from = new DataView(room.buffer, 0, size);
  const to = new DataView(room.buffer, size);
  let length = 0;
  let edge = cols;
  for (let at = 0; at < size;) {
    while (at + 4 < size && length + 4 <= edge && isPrintable(from.getInt32(at, true))) {
      to.setInt32(length, from.getInt32(at, true), true);
      at += 4;
      length += 4;
    }
    const byte = from.getUint8(at++);
    if (byte === ESCAPE) {
      do at++;
      while (from.getUint8(at) < FIRST_FINAL);
      if (from.getUint8(at++) === ERASE && length === edge) return undefined;
      continue;
    }
    if (byte === CR || length === edge) {
      while (length > edge - cols && to.getUint8(length - 1) === SPACE) length--;
      to.setUint8(length++, LF);
      edge = length + cols;
    }
    if (byte === CR) at++;
    else if (byte < SPACE) return undefined;
    else to.setUint8(length++, byte);
  }
  return room.toString('latin1', size, size + length);
}
