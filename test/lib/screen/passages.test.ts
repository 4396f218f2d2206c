import fc from 'fast-check';
import { expect, test } from 'vitest';
import { htmlForm } from '../../../lib/render/text/html.js';
import { TEXT } from '../../../lib/render/text/lines.js';
import { themeOf } from '../../../lib/render/theme.js';
import { scrollback } from '../../../lib/screen/line-screen.js';
import { isNarrow } from '../../../lib/screen/narrow-lines.js';
import { runScrolling, scrollThrough } from '../../../lib/screen/passages.js';
import { Screen } from '../../../lib/screen/screen.js';
import { Search } from '../../../lib/screen/search.js';
import { Transcript } from '../../../lib/screen/transcript.js';
import { widthOf } from '../../../lib/screen/width.js';
import { findTurns } from '../../../lib/shell/find-turns.js';
import { Event } from '../../../lib/stream/event.js';
import { runStep, stepThrough } from '../../../lib/stream/recording.js';
import { stateOf } from '../../support/output.js';
import { collect, iterate } from '../../support/recordings.js';
import { anyScrolling, LOW } from '../../support/scrolling.js';

const wholeStateOf = (screen) => ({ ...stateOf(screen), pen: screen.pen, repaint: screen.repaint() });

/** Checks that a step gives the same both ways, and returns how much output it kept from the emulator. */
async function compare(events, makeStep) {
  const run = async (runner) => {
    const step = makeStep();
    let emulated = 0;
    const write = step.screen.write.bind(step.screen);
    step.screen.write = (text) => {
      emulated += text.length;
      write(text);
    };
    const results = (await collect(runner(iterate([events]), step))).flat();
    return { emulated, outcome: { results, state: wholeStateOf(step.screen) } };
  };
  const plain = await run(runStep);
  const fast = await run(runScrolling);
  expect(fast.outcome).toEqual(plain.outcome);
  return plain.emulated - fast.emulated;
}

async function holdsEqual(anyOptions, makeStep) {
  let passed = 0;
  await fc.assert(
    fc.asyncProperty(anyScrolling(), anyOptions, async (events, options) => {
      passed += await compare(events, () => makeStep(options));
    }),
  );
  expect(passed).toBeGreaterThan(3000);
}

const anyLineOptions = fc.record({
  styled: fc.boolean(),
  unwrap: fc.boolean(),
  altScreen: fc.boolean(),
  timed: fc.constantFrom(false, false, false, true),
});

test('a transcript is the same with the fast path', () =>
  holdsEqual(anyLineOptions, (options) => new Transcript(LOW, options)));

test('the scrollback is the same with the fast path', () =>
  holdsEqual(anyLineOptions, (options) => scrollback(LOW, options)));

test.for([
  ['text', TEXT],
  ['HTML', htmlForm(themeOf({}))],
])('lines of ASCII that come merged give the same %s', async ([, form]) => {
  const inAscii = (event) => event.withText(event.text.replace(/[^\0-\x7f]/gu, 'x'));
  let merged = 0;
  await fc.assert(
    fc.asyncProperty(anyScrolling({ words: ['<&"'] }), async (events) => {
      const writtenBy = async (runner) => {
        const transcript = new Transcript(LOW, { styled: form !== TEXT, merged: true, markup: form.markup });
        const lines = (await collect(runner(iterate([events.map(inAscii)]), transcript))).flat();
        return lines.map((line) => line.markup ?? form.line(line));
      };
      const fast = await writtenBy(runScrolling);
      merged += fast.filter((text) => text.includes('\n')).length;
      expect(fast.flatMap((text) => text.split('\n'))).toEqual(await writtenBy(runStep));
    }),
  );
  expect(merged).toBeGreaterThan(20);
});

test('a search finds the same with the fast path', () =>
  holdsEqual(
    fc.constantFrom(/a/g, /^a$/g, /b $/g, /a$/g, /sa|─/g, /^/g, /zebra/g),
    (pattern) => new Search(LOW, pattern),
  ));

test('the first hit is the same when each is told at once', () =>
  fc.assert(
    fc.property(anyScrolling(), fc.constantFrom(/^a$/g, /ba/g, /sa|─a/g), (events, pattern) => {
      const [plain, fast] = [stepThrough, scrollThrough].map((run) => run(events, new Search(LOW, pattern, true))[0]);
      expect(fast).toEqual(plain);
    }),
    { numRuns: 60 },
  ));

test('the turns of a shell are the same with the fast path', () => {
  const marks = ['A', 'B', 'C;cmdline=make', 'D;1'].map((mark) => `\x1b]133;${mark}\x07`);
  const others = [
    '$ ',
    '\r\n$ ls',
    '\r\nab> ',
    'u@h:~% ',
    '\x1b[?2004h',
    '\x1b[?2004l',
    ...marks,
    `${marks[0]}$ ${marks[1]}make\r\n${marks[2]}`,
  ];
  let turns = 0;
  let passed = 0;
  fc.assert(
    fc.property(anyScrolling({ words: ['% ', '> ', '\\'], others }), (events) => {
      const run = (through) => {
        const finder = findTurns({ width: LOW.cols, height: LOW.rows });
        const pass = finder.pass.bind(finder);
        finder.pass = (passage) => pass(passage) && ++passed > 0;
        const found = through(events, finder);
        finder.end(found);
        return found;
      };
      const plain = run(stepThrough);
      turns += plain.length;
      expect(run(scrollThrough)).toEqual(plain);
    }),
  );
  expect(turns).toBeGreaterThan(50);
  expect(passed).toBeGreaterThan(50);
});

test('a screen is the same after a whole batch as after each of its events', () =>
  fc.assert(
    fc.property(anyScrolling(), (events) => {
      const plain = new Screen(LOW);
      for (const event of events) plain.apply(event);
      const fast = new Screen(LOW);
      fast.applyAll(events);
      expect(wholeStateOf(fast)).toEqual(wholeStateOf(plain));
    }),
  ));

test('a huge event is passed in parts, around a line that is too long for one', async () => {
  const lines = `\x1b[31m${'word '.repeat(300)}\r\n`.repeat(50);
  const events = [Event.of(0, 'o', `${lines}${'x'.repeat(70_000)}\r\n${lines}`)];
  expect(await compare(events, () => new Transcript({ cols: 2000, rows: 3 }, { styled: true }))).toBeGreaterThan(
    70_000,
  );
});

test('the characters that are laid out without cells take one column, and none but the space is trimmed', () => {
  const all = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).filter(isNarrow);
  expect(all.filter((one) => widthOf(one) !== 1 || one.trim() === '')).toEqual(['\n', '\r', ' ']);
});
