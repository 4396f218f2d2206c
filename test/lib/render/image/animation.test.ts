import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { animationOf, type Picture, still } from '../../../../lib/render/image/animation.js';
import { SECOND } from '../../../../lib/stream/time.js';
import { anySizes, chop, collect, recordingOf } from '../../../support/recordings.js';

const BEGIN = '\x1b[?2026h';
const END = '\x1b[?2026l';
const CLEAR = '\x1b[H\x1b[2J';

/** Events are `[seconds, output]` or `[seconds, text, code]`. */
const small = (events, header = {}) =>
  recordingOf(
    events.map(([time, text, code = 'o']) => [time, code, text]),
    { width: 10, height: 1, ...header },
  );

const textOf = ({ rows }: Picture) => rows[0].runs.map(({ text }) => text).join('');

/** What is shown from each time on. */
async function film(events) {
  const { pictures } = await animationOf(small(events), { cursor: false });
  return Object.fromEntries((await collect(pictures)).map(({ start, picture }) => [start / SECOND, textOf(picture)]));
}

describe('a synchronized update', () => {
  test.each([END, '\x1b[?25;2026l', '\x9b?2026l', '\x1b[!p', '\x1bc'])('is shown when %j ends it', async (end) => {
    const events = [
      [0, 'old'],
      [1, BEGIN + CLEAR],
      [1.5, '\x1b[?25l'],
      [3, `${end}new`],
    ];
    expect(await film(events)).toEqual({ 0: 'old', 3: 'new' });
  });

  test('that starts in the event that ends the last hides only itself, however its output is cut', async () => {
    await fc.assert(
      fc.asyncProperty(anySizes, async (sizes) => {
        const events = [
          [0, `a${BEGIN}${CLEAR}`],
          [1, `b${END}${BEGIN}${CLEAR}`],
          [2, `c${END}`],
        ];
        const cut = events.flatMap(([time, text]) => chop(text, sizes).map((piece) => [time, piece]));
        expect(await film(cut)).toEqual({ 0: 'a', 1: 'b', 2: 'c' });
      }),
      { seed: 1, numRuns: 20 },
    );
  });

  test('that never ends is shown after a second, and the film goes on', async () => {
    const events = [
      [0, 'a'],
      [1, `${BEGIN}b`],
      [3, `${BEGIN}c`],
      [6, 'd'],
      [7, 'e'],
    ];
    expect(await film(events)).toEqual({ 0: 'a', 2: 'ab', 3: 'abc', 6: 'abcd', 7: 'abcde' });
  });

  test('that the recording ends in is the last picture', async () => {
    const events = [
      [0, 'a'],
      [1, `${BEGIN}b`],
      [1.25, 'c'],
    ];
    expect({
      film: await film(events),
      still: textOf(await still(small(events), undefined, { cursor: false })),
    }).toEqual({
      film: { 0: 'a', 1.25: 'abc' },
      still: 'abc',
    });
  });

  test.each([
    [1 * SECOND, 'old'],
    [1.5 * SECOND, 'old'],
    [{ marker: 'inside' }, 'old'],
    [2 * SECOND, 'new'],
  ])('leaves a still at %j showing %s', async (at, text) => {
    const events = [
      [0, 'old'],
      [1, `${BEGIN}${CLEAR}n`],
      [1.5, 'inside', 'm'],
      [2, `ew${END}`],
    ];
    expect(textOf(await still(small(events), at, { cursor: false }))).toBe(text);
  });
});

describe('a long pause', () => {
  async function hints(times, options = {}, header = {}) {
    const warnings: string[] = [];
    const recording = small(
      times.map((time) => [time, 'a']),
      header,
    );
    const { pictures } = await animationOf(recording, { ...options, warn: (message) => warnings.push(message) });
    await collect(pictures);
    return warnings;
  }

  test('gets one hint, with the longest', async () => {
    expect(await hints([11, 41, 60])).toEqual([expect.stringMatching(/30 s.*--idle-time-limit/)]);
  });

  test.each([
    ['of just 10 s', [0, 10], {}, {}],
    ['that the speed shortens', [0, 15], { speed: 2 }, {}],
    ["that the recording's own limit shortens", [0, 60], {}, { idle_time_limit: 2 }],
    ['within a limit that was given', [0, 60], { idleLimit: 20 * SECOND }, {}],
    ['that is only the hold', [0], { hold: 20 * SECOND }, {}],
  ])('%s gets none', async (_, times, options, header) => {
    expect(await hints(times, options, header)).toEqual([]);
  });
});
