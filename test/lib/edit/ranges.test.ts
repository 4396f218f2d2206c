import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copy } from '../../../lib/edit/copy.js';
import { cut } from '../../../lib/edit/cut.js';
import { replaceAcross } from '../../../lib/edit/replace-across.js';
import { textDelete, textMerge, textReplace } from '../../../lib/edit/text.js';
import { maximum, minimum, speed } from '../../../lib/edit/timing.js';
import { Screen } from '../../../lib/screen/screen.js';
import { pipe } from '../../../lib/stream/recording.js';
import { anySizes, collect, eventsOf, recordingOf } from '../../support/recordings.js';
import { letters } from '../../support/shell.js';

const S = 1e6;
const apply = (events, ...filters) => eventsOf(pipe(recordingOf(events), ...filters));

/** Whole seconds, so that bounds often fall on events and on each other. */
const timed = (content) =>
  fc.array(fc.tuple(fc.nat(3), content), { minLength: 1, maxLength: 20 }).map((frames) => {
    let time = 0;
    return frames.map(([pause, rest]) => {
      time += pause;
      return [time, ...rest];
    });
  });
const anyOutput = timed(fc.tuple(fc.constant('o'), fc.constantFrom('a', 'b', 'ab')));
const anyRanges = fc.array(
  fc.tuple(fc.nat(25), fc.nat(8)).map(([start, length]) => ({ start: start * S, end: (start + length) * S })),
  { minLength: 1, maxLength: 4 },
);

/** The same times as sorted ranges that do not touch. */
function merged(ranges) {
  const result = [];
  for (const { start, end } of ranges.filter((one) => one.end > one.start).toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else result.push({ start, end });
  }
  return result;
}

const EDITS = {
  cut: (ranges) => cut(ranges),
  'cut with adjust': (ranges) => cut(ranges, { adjust: true }),
  speed: (ranges) => speed(0.5, ranges),
  minimum: (ranges) => minimum(2 * S, ranges),
  textReplace: (ranges) => textReplace(/a/, () => 'aa', ranges),
};

test.for(Object.entries(EDITS))('%s of several ranges equals one by one, from the last to the first', ([, edit]) =>
  fc.assert(
    fc.asyncProperty(anyOutput, anyRanges, async (events, ranges) => {
      const oneByOne = merged(ranges).reverse().map(edit);
      expect(await apply(events, edit(ranges))).toEqual(await apply(events, ...oneByOne));
    }),
  ),
);

test('order, overlaps and batching never change a result', () => {
  const edits = [
    ...Object.values(EDITS),
    copy,
    (ranges) => maximum(S, ranges),
    (ranges) => textDelete(/a/, ranges),
    (ranges) => textMerge(/a/, ranges),
    (ranges) => replaceAcross(/ab/g, () => 'X', ranges),
  ];
  return fc.assert(
    fc.asyncProperty(anyOutput, anyRanges, anySizes, async (events, ranges, sizes) => {
      for (const edit of edits) {
        const batched = await eventsOf(edit(ranges)(recordingOf(events, {}, sizes)));
        expect(batched).toEqual(await apply(events, edit(merged(ranges))));
      }
    }),
  );
});

test('copying ranges equals cutting what lies between them', async () => {
  const events = [...letters(1, 2, 4), [5, 'r', '9x9'], ...letters(6, 8, 9, 12)];
  const ranges = [
    { start: 8 * S, end: 10 * S },
    { start: 2 * S, end: 3 * S },
  ];
  expect(await apply(events, copy(ranges))).toEqual([
    [0, 'o', 'b'],
    [2, 'r', '9x9'],
    [2, 'o', 'b'],
    [3, 'o', 'c'],
  ]);
});

test('no match reaches over the frames between two ranges', async () => {
  const ranges = [{ end: 2 * S }, { start: 3 * S }];
  const result = await apply(
    letters(1, 2, 3, 4),
    replaceAcross(/ac|d/g, () => 'X', ranges),
  );
  expect(result.map(([, , text]) => text)).toEqual(['a', 'b', 'c', 'X']);
});

test.for([
  ['cut', cut],
  ['copy', copy],
])('after %s with repaint, each kept frame shows the screen that it did', ([, edit]) => {
  const drawing = fc.constantFrom('a', 'b\r\n', '\x1b[H', '\x1b[2;3H', '\x1b[2J', '\x1b[?1049h', '\x1b[?1049l');
  const content = fc.oneof(
    { weight: 6, arbitrary: fc.tuple(fc.constant('o'), drawing) },
    fc.constantFrom(['r', '30x6'], ['r', '20x5']),
  );
  /** The screen at each of the markers, by label. */
  async function screens({ header, batches }) {
    const screen = new Screen({ cols: header.width, rows: header.height });
    const seen = {};
    for (const event of (await collect(batches)).flat()) {
      screen.apply(event);
      if (event.code === 'm') seen[event.text] = screen.lines(false).map(({ text }) => text);
    }
    return seen;
  }
  return fc.assert(
    fc.asyncProperty(timed(content), anyRanges, async (events, ranges) => {
      const marked = events.flatMap((event, at) => [event, [event[0], 'm', String(at)]]);
      const open = () => recordingOf(marked, { width: 20, height: 5 });
      expect(await screens(open())).toMatchObject(await screens(await edit(ranges, { repaint: true })(open())));
    }),
  );
});
