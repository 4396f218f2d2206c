// Random terminal output, and the whole state of a screen after it.
import fc from 'fast-check';
import { Screen } from '../../lib/screen/screen.js';

const small = fc.integer({ min: 0, max: 13 });
const csi = (finals) => fc.tuple(small, fc.constantFrom(...finals)).map(([count, final]) => `\x1b[${count}${final}`);
const toggle = (...modes) =>
  fc.tuple(fc.constantFrom(...modes), fc.constantFrom('h', 'l')).map(([mode, final]) => `\x1b[${mode}${final}`);

const PENS = '0 1 2 3 4 4:3 5 7 8 9 53 22 24 27 31 42 95 104 38;5;200 48;2;1;2;3 58;5;9 39 49'.split(' ');

/** One piece of text, control or sequence, for a screen of about 12x6. */
export const anyToken = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom('a', 'qx', 'hello ', 'twelve chars', '日', '😀', 'e\u0301') },
  { weight: 3, arbitrary: fc.constantFrom('\r\n', '\n', '\r', '\b', '\t') },
  { weight: 3, arbitrary: csi('ABCDEFGIZ@PXLMSTabde`') },
  {
    weight: 2,
    arbitrary: fc
      .tuple(small, small, fc.constantFrom(...'HHHrs'))
      .map(([a, b, final]) => `\x1b[${a >> 1};${b}${final}`),
  },
  fc.constantFrom('\x1b[?69h\x1b[3;7s', '\x1b6', '\x1b9', '\x1b[2 @', "\x1b['}"),
  { weight: 2, arbitrary: fc.constantFrom(...PENS).map((pen) => `\x1b[${pen}m`) },
  fc.constantFrom(
    ...['J', '1J', '2J', 'K', '1K', '2K', '?K', 'g', '3g', 's', 'u', '1"q', '0"q', '5 q', '!p'].map(
      (body) => `\x1b[${body}`,
    ),
  ),
  fc.constantFrom(
    ...['7', '8', 'D', 'E', 'M', 'H', '=', '>', '(0', '(B', ')0', '*A', 'n', 'c', '#8'].map((body) => `\x1b${body}`),
    '\x0e',
    '\x0f',
  ),
  toggle('4', '20', '?1', '?6', '?7', '?25', '?45', '?47', '?69', '?1047', '?1049', '?1049', '?1002', '?1006', '?2004'),
  fc.constantFrom(
    '\x1b]2;title\x07',
    '\x1b]8;;http://a.test\x1b\\',
    '\x1b]8;;\x1b\\',
    '\x1b]4;1;#123456\x07',
    '\x1b]104\x07',
  ),
);

export const anyOutput = fc.array(anyToken, { maxLength: 40, size: 'max' }).map((tokens) => tokens.join(''));

export const SMALL = { cols: 12, rows: 6 };

export function screenAfter(size, ...outputs) {
  const screen = new Screen(size);
  for (const output of outputs) screen.write(output);
  return screen;
}

/** The rows, joined by bars, up to the last that has text. */
export const textOf = (screen) =>
  screen
    .lines()
    .map(({ text }) => text)
    .join('|')
    .replace(/\|*$/, '');

/** What can be seen of each row. A space shows only its background, unless it is decorated. */
export function looks(screen, which = 'visible') {
  const cell = (character, { key, background, inverse, underline, strike, overline }) =>
    character === ' ' && !inverse && underline === 'none' && !strike && !overline ? ` ${background}` : character + key;
  return screen
    .lines(true, which)
    .map(({ text, runs }) => [
      text,
      runs.flatMap((run) => [...run.text].map((character) => cell(character, run.style))).join('|'),
    ]);
}

export const stateOf = (screen) => ({
  visible: looks(screen),
  normal: looks(screen, 'normal'),
  alternate: screen.onAlternate,
  cursor: screen.cursor,
  wrapPending: screen.wrapPending,
  scrollRegion: screen.scrollRegion,
  unfinished: screen.unfinished,
  // These show only in what later output does.
  sideMargins: screen.emulator.margins.enabled,
  modes: screen.emulator.terminal.modes,
});
