// For each method of the emulator that we replace, a behaviour that is lost without the replacement.
import { describe, expect, test } from 'vitest';
import { ChangedRows } from '../../../../lib/screen/changed-rows.js';
import { Screen } from '../../../../lib/screen/screen.js';
import { replaceMethod } from '../../../../lib/screen/xterm/hooks.js';
import { Event } from '../../../../lib/stream/event.js';
import { screenAfter, SMALL, textOf } from '../../../support/output.js';

const FULL_ROW = 'twelve chars';
const SIDE_MARGINS = '\x1b[?69h\x1b[3;7s';

const shows = (_, output, expected) => expect(textOf(screenAfter(SMALL, output))).toBe(expected);

test('a method that is missing cannot be replaced', () => {
  expect(() => replaceMethod({}, 'backspace', (usual) => usual)).toThrow('no method backspace');
});

describe('cursor', () => {
  test.each([
    ['_restrictCursor: erasing with a wrap pending takes the last character', `${FULL_ROW}\x1b[K`, 'twelve char'],
    ['lineFeed: it keeps the column of a back-tab from the edge', `${FULL_ROW}\x1b[Z\nX`, `${FULL_ROW}|        X`],
    ['_setCursor: origin mode counts from the left margin', `${SIDE_MARGINS}\x1b[?6h\x1b[1;2HX`, '   X'],
    ['_moveCursor: a move stops at the right margin', `${SIDE_MARGINS}\x1b[20CX`, '      X'],
    ['backspace: reverse wrap goes up to a row that did not wrap', '\x1b[?45ha\r\n\bX', 'a          X'],
    ['tab: it stops at the right margin', `${SIDE_MARGINS}\tX`, '      X'],
  ])('%s', shows);
});

describe('buffers', () => {
  test.each([
    ['saveCursor: it saves a character set that is not in use', '\x1b)0\x1b7\x1b)B\x1b8\x0eq', '─'],
    ['restoreCursor: it brings back a pending wrap', `${FULL_ROW}\x1b7\x1b[H\x1b8X`, `${FULL_ROW}|X`],
    ['setModePrivate: tab stops go along to the alternate screen', '\x1b[4G\x1bH\r\x1b[?1049h\tX', '   X'],
    ['resetModePrivate: tab stops come back from it', '\x1b[?1049h\x1b[3g\x1b[4G\x1bH\x1b[?1049l\tX', '   X'],
    ['clear: mode 47 leaves the text for the next visit', '\x1b[?47ha\x1b[?47l\x1b[?47h', 'a'],
  ])('%s', shows);
});

describe('between side margins', () => {
  const BOX = `abcdefghij${SIDE_MARGINS}\x1b[1;2r`;
  test.each([
    ['print: text wraps', `${SIDE_MARGINS}\x1b[1;6H1234`, '     12|  34'],
    ['carriageReturn: it stops at the left one', `${SIDE_MARGINS}\x1b[1;5H\rX`, '  X'],
    ['lineFeed: only the box scrolls', `${BOX}\x1b[2;3H\n`, 'ab     hij'],
    ['index: only the box scrolls', `${BOX}\x1b[2;3H\x1bD`, 'ab     hij'],
    ['reverseIndex: only the box scrolls', `${BOX}\x1b[1;3H\x1bM`, 'ab     hij|  cdefg'],
    ['nextLine: it goes to the left one', `${SIDE_MARGINS}\x1b[1;5H\x1bEX`, '|  X'],
  ])('%s', shows);
});

test('print: a combining character joins the one before it across a change of colour', () => {
  expect(screenAfter(SMALL, 'e\x1b[31m\u0301').cells(0)[0].text).toBe('e\u0301');
});

test('registerLink: a cell has the address of its link', () => {
  expect(screenAfter(SMALL, '\x1b]8;;http://a.test\x07a').cells(0)[0].style.link).toBe('http://a.test');
});

test('selectCharset: a repaint selects the same character set', () => {
  expect(textOf(screenAfter(SMALL, screenAfter(SMALL, '\x1b(0').repaint(), 'q'))).toBe('─');
});

describe('watchers', () => {
  test('scroll: a listener can read a line before it scrolls off', () => {
    const gone = [];
    const screen = new Screen(SMALL, { listener: { scrolling: (row) => gone.push(screen.lines()[row].text) } });
    screen.write(`first${'\n'.repeat(SMALL.rows)}`);
    expect(gone).toEqual(['first']);
  });

  test('print: the rows that it touches count as changed', () => {
    const changes = new ChangedRows();
    changes.clear();
    new Screen(SMALL, { changes }).write(`\n${FULL_ROW}!`);
    expect(changes).toMatchObject({ top: 1, bottom: 2 });
  });

  function timesAfter(output) {
    const screen = new Screen(SMALL, { timed: true });
    screen.apply(Event.of(5, 'o', output));
    return screen.lines().flatMap(({ text, time }) => (text === '' ? [] : [time]));
  }

  test('print: a row has the time of its text', () => {
    expect(timesAfter('a')).toEqual([5]);
  });

  test('scroll: so has a row that scrolls in during a long line', () => {
    expect(timesAfter(`\x1b[6H${FULL_ROW.repeat(3)}`)).toEqual([5, 5, 5]);
  });
});
