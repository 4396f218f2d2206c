import fc from 'fast-check';
import { expect, test } from 'vitest';
import { caption } from '../../../lib/edit/caption.js';
import { Screen } from '../../../lib/screen/screen.js';
import { pipe } from '../../../lib/stream/recording.js';
import { anyOutput, looks, screenAfter, SMALL } from '../../support/output.js';
import { anySizes, chop, collect, recordingOf } from '../../support/recordings.js';
import { runs } from '../../support/runs.js';

const HEADER = { width: SMALL.cols, height: SMALL.rows };

/** The screen after each second. */
async function screens(events, ...options) {
  const { header, batches } = await pipe(recordingOf(events, HEADER), ...options.map(caption));
  const all = (await collect(batches)).flat();
  return (seconds) => {
    const screen = new Screen({ cols: header.width, rows: header.height });
    for (const event of all) if (event.time <= seconds * 1e6) screen.apply(event);
    return screen;
  };
}

const lastRow = (screen) => screen.lines(false).at(-1).text.trim();

test('whatever the program does, it shows as before and the caption stays', async () => {
  await fc.assert(
    fc.asyncProperty(anyOutput, anySizes, fc.boolean(), async (output, sizes, top) => {
      const events = chop([...output], sizes).map((piece, at) => [at, 'o', piece.join('')]);
      const screen = (await screens(events, { at: 1e6, text: 'Note', top }))(Infinity);
      const rows = looks(screen);
      const original = screenAfter(SMALL, output);
      expect((top ? rows.shift() : rows.pop())[0]).toBe('    Note');
      expect(rows).toEqual(looks(original));
      expect(screen.cursor.column).toEqual(original.cursor.column);
      expect(screen.cursor.row - Number(top)).toEqual(original.cursor.row);
    }),
    runs(200),
  );
});

test('captions in a pipeline share one row, and each gives way in its turn', async () => {
  const events = [
    [4, 'o', '\x1b[2J'],
    [6, 'r', '20x3'],
    [9, 'o', 'end'],
  ];
  const at = await screens(
    events,
    { at: 1e6, text: 'one' },
    { at: 7e6, text: 'three' },
    { at: 3e6, text: 'two', duration: 2e6 },
  );
  expect([0, 1, 3, 4, 5, 6, 7].map((time) => lastRow(at(time)))).toEqual([
    '',
    'one',
    'two',
    'two',
    'one',
    'one',
    'three',
  ]);
  expect(at(9).size).toEqual({ cols: 20, rows: 4 });
});

test('markers and keys are shown as text, and answers of the terminal are not', async () => {
  const events = [
    [1, 'm', '\x1b[2J'],
    [2, 'm', ''],
    [3, 'i', 'a\x1b[3;4R'],
    [4, 'i', '\x1b[1;5A'],
    [9, 'o', ''],
  ];
  const at = await screens(events, { markers: true, keys: true });
  expect([1, 3, 4, 6].map((time) => lastRow(at(time)))).toEqual(['\\x1b[2J', 'a', 'a<Ctrl-Up>', '']);
});
