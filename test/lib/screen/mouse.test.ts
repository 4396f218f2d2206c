import { expect, test } from 'vitest';
import { mouseReports } from '../../../lib/screen/mouse.js';
import { Screen } from '../../../lib/screen/screen.js';

function sent(modes, button, column) {
  const screen = new Screen({ cols: 300, rows: 5 });
  screen.write(modes.replace(/\d+[hl]/g, '\x1b[?$&'));
  return (
    screen.mouse && mouseReports(screen.mouse, button, { column, row: 1 })?.map((bytes) => bytes.toString('latin1'))
  );
}

test.for([
  ['1000h', 'left', 0, ['\x1b[M !"', '\x1b[M#!"']],
  ['9h', 'right', 0, ['\x1b[M"!"']],
  ['1002h1015h1006h', 'middle', 250, ['\x1b[<1;251;2M', '\x1b[<1;251;2m']],
  ['1002h1015h1006h1006l', 'wheelDown', 4, ['\x1b[97;5;2M']],
  ['1000h1005h', 'wheelUp', 200, ['\x1b[M`\xc3\xa9"']],
  ['1000h', 'left', 223, undefined],
  ['1000h1016h', 'left', 0, undefined],
  ['1000h1002h1002l', 'left', 0, undefined],
  ['1006h', 'left', 0, undefined],
])('after modes %s, %s in column %d', ([modes, button, column, expected]) => {
  expect(sent(modes, button, column)).toEqual(expected);
});
