import { describe, expect, test } from 'vitest';
import { Expectation } from '../../../lib/replay/expectation.js';
import { stepsOf } from '../../../lib/replay/steps.js';
import { Screen } from '../../../lib/screen/screen.js';
import { Event } from '../../../lib/stream/event.js';

/** Each row is the recorded output, the new output and the keys after them. Returns the first problem. */
async function judge(rows, { visual = true, pause = 500_000 } = {}) {
  const events = rows.flatMap(([recorded, , keys], at) => [
    Event.of(at * pause + 1, 'o', recorded),
    Event.of((at + 1) * pause, keys === undefined ? 'x' : 'i', keys ?? '0'),
  ]);
  const steps = await stepsOf({ name: 'test', header: { width: 60, height: 9 }, batches: [events] });
  const screen = new Screen({ cols: 60, rows: 9 });
  const expectation = new Expectation(screen, steps, [], visual);
  for (const [at, [, output, keys]] of rows.entries()) {
    expectation.advance();
    screen.write(output);
    expectation.heard(output);
    const problem = expectation.problem(keys === undefined);
    if (problem !== undefined) return `${at + 1}: ${problem}`;
    expectation.close(false);
  }
  return 'passed';
}

const notice = (state, mark = '+') => `[1]${mark}  ${state.padEnd(24)}sleep 9\r\n`;
const prompt = (...before) => `\r\n\x1b[?2004l\r${before.join('')}$ `;
const same = (output, keys?) => [output, output, keys];
const ENDED = notice('Terminated');
const STOPPED = `\r\n${notice('Stopped')}`;
const START = same('$ ', 'kill %1\r');

describe.each([true, false])("bash's jobs, with visual: %s", (visual) => {
  test.each([
    ['a notice comes late', [START, [prompt(ENDED), prompt(), '\r'], [prompt(), prompt(ENDED), 'x'], same('x')]],
    ['a notice comes early', [START, [prompt(), prompt(ENDED), '\r'], [prompt(notice('Terminated', ' ')), prompt()]]],
    ['the session ends before the notice', [START, [prompt(ENDED), prompt(), 'exit\r'], same('exit\r\n')]],
    [
      'a killed job is called stopped again',
      [same(`^Z${STOPPED}$ `, '\r'), [prompt(STOPPED), prompt(), '\r'], same(prompt(), '\r'), same(prompt())],
    ],
    [
      'a late notice holds a number',
      [START, [prompt(ENDED), prompt(), 'a &\r'], [prompt('[1] 7\r\n'), prompt('[2] 8\r\n', ENDED)]],
    ],
    ['a job has another ID', [same('$ ', '&'), same('&', '\r'), [prompt('[1] 12\r\n'), prompt('[1] 345\r\n')]]],
  ])('it passes when %s', async (_, rows) => {
    expect(await judge(rows, { visual })).toBe('passed');
  });

  test.each([
    ['a job ends otherwise', [START, [prompt(ENDED), prompt(), '\r'], [prompt(), prompt(notice('Done'))]], /^3:/],
    [
      'a notice never comes',
      [START, [prompt(ENDED), prompt(), '\r'], same(prompt(), '\r'), same(prompt())],
      /^4: the output lacks the notice "Terminated sleep 9"/,
    ],
    ['other output differs', [START, [prompt('a\r\n', ENDED), prompt('b\r\n')]], /^2:/],
    ['jobs lists nothing', [same(`^Z${STOPPED}$ `, 'jobs\r'), [prompt(notice('Stopped')), prompt()]], /^2:/],
    [
      'R prints another number',
      [same(notice('Running'), '6*7\r'), [prompt('[1] 42\r\n'), prompt('[1] 43\r\n')]],
      /^2:/,
    ],
  ])('it fails when %s', async (_, rows, problem) => {
    expect(await judge(rows, { visual })).toMatch(problem);
  });
});

describe('a recorded program that was behind the typist', () => {
  const draw = (query, list) => `\x1b[H${list}\r\n${query}`;
  const lagging = (list) => [
    same(draw('', 'all'), '1'),
    [draw('1', list), draw('1', 'one'), '2'],
    same(draw('12', 'two')),
  ];

  test.each([
    ['passes with what it had shown before', 'all', 50_000, /^passed/],
    ['fails with what it never showed', 'any', 50_000, /^2:/],
    ['fails if the user had paused', 'all', 500_000, /^2:/],
  ])('%s', async (_, list, pause, outcome) => {
    expect(await judge(lagging(list), { pause })).toMatch(outcome);
  });
});

test('the same bytes do not pass for the same screen once the pens differ', async () => {
  expect(await judge([['a', 'a\x1b[31m', 'b'], same('b')])).toMatch(/^2: .*foreground 1/);
});
