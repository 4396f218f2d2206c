import { expect, test } from 'vitest';
import { BACKGROUND, CELL, createTerminal, EXTENDED, FOREGROUND } from '../../../../lib/screen/xterm/internals.js';

test("the emulator's private parts are where we expect them", () => {
  const { core } = createTerminal({ cols: 10, rows: 2 });
  core._inputHandler.parse('\x1b[1;3;4:3;38;2;1;2;3m日e\u0301');
  const line = core._bufferService.buffers.normal.lines.get(0);
  expect([...line._data.subarray(0, CELL.words)]).toEqual([
    0x65e5 | (2 << CELL.widthShift),
    FOREGROUND.bold | FOREGROUND.underline | CELL.colourMode | 0x010203,
    BACKGROUND.italic | BACKGROUND.extended,
  ]);
  expect(line._extendedAttrs[0]._ext >>> EXTENDED.underlineShift).toBe(3);
  expect(line._combined[2]).toBe('e\u0301');
  expect(core._bufferService.buffer).toMatchObject({ x: 3, y: 0, ybase: 0, scrollTop: 0, scrollBottom: 1 });
});
