import { expect, test } from 'vitest';
import { PLAIN } from '../../../lib/screen/style.js';
import { screenAfter, textOf } from '../../support/output.js';

const SIZE = { cols: 4, rows: 2 };

test('the cells of a row cover its width, a character each', () => {
  expect(screenAfter(SIZE, '日\x1b[1me\u0301').cells(0)).toMatchObject([
    { text: '日', column: 0, width: 2, style: PLAIN },
    { text: 'e\u0301', column: 2, width: 1, style: { bold: true } },
    { text: ' ', column: 3, width: 1, style: PLAIN },
  ]);
});

test('the cursor stays in the last column until the next character wraps', () => {
  const screen = screenAfter(SIZE, 'abcd');
  expect(screen.cursor).toEqual({ column: 3, row: 0, visible: true });
  screen.write('e\x1b[?25l');
  expect(screen.cursor).toEqual({ column: 1, row: 1, visible: false });
});

test('the alternate screen scrolls at a height that was set while it was not in use', () => {
  const screen = screenAfter({ cols: 4, rows: 6 });
  screen.resize({ cols: 4, rows: 3 });
  screen.write('\x1b[?1049h1\r\n2\r\n3\r\n4\r\n5');
  expect(textOf(screen)).toBe('3|4|5');
});
