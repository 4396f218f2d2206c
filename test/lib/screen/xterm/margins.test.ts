import { expect, test } from 'vitest';
import { screenAfter, SMALL, textOf } from '../../../support/output.js';

const FILLED = 'abcdefghijklmnopqrstuvwxyz0123456789\x1b[?69h\x1b[3;7s';

// Each screen is what xterm 379 shows.
test.each([
  ['a line feed scrolls only the box', '\x1b[6;3H\nX', 'abopqrshijkl|mn01234tuvwx|yz     56789|||  X'],
  ['so does a reverse index', '\x1b[1;3H\x1bMX', 'abX    hijkl|mncdefgtuvwx|yzopqrs56789|  01234'],
  ['text wraps at the margins', '\x1b[1;6H123456', 'abcde12hijkl|mn3456stuvwx|yz0123456789'],
  ['inserting a line', '\x1b[2;4H\x1b[L', 'abcdefghijkl|mn     tuvwx|yzopqrs56789|  01234'],
  ['deleting characters', '\x1b[2;4H\x1b[2P', 'abcdefghijkl|mnors  tuvwx|yz0123456789'],
  ['inserting characters', '\x1b[2;4H\x1b[2@', 'abcdefghijkl|mno  pqtuvwx|yz0123456789'],
  ['scrolling up', '\x1b[S', 'abopqrshijkl|mn01234tuvwx|yz     56789'],
  ['a return and a move stop at the margins', '\x1b[2;5H\rX\x1b[20CY', 'abcdefghijkl|mnXpqrYtuvwx|yz0123456789'],
  ['origin mode counts from the left margin', '\x1b[?6h\x1b[2;2HX', 'abcdefghijkl|mnoXqrstuvwx|yz0123456789'],
  ['a repeat at the right margin', '\x1b[1;7H.\x1b[3b', 'abcdef.hijkl|mn...rstuvwx|yz0123456789'],
  ['inserting a column', "\x1b[1;4H\x1b['}", 'abc defhijkl|mno pqrtuvwx|yz0 12356789'],
  ['a forward index at the right margin', '\x1b[1;7H\x1b9', 'abdefg hijkl|mnpqrs tuvwx|yz1234 56789'],
  ['switching the mode off', '\x1b[?69l\x1b[S', 'mnopqrstuvwx|yz0123456789'],
])('between columns 3 and 7: %s', (_, output, expected) => {
  expect(textOf(screenAfter(SMALL, FILLED, output))).toBe(expected);
});

test('a wide character that a margin parts is rubbed out', () => {
  expect(textOf(screenAfter(SMALL, '\r\na日b\x1b[?69h\x1b[3;7s\x1b[S'))).toBe('   b|a');
});
