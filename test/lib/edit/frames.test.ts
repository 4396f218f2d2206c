import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { copy } from '../../../lib/edit/copy.js';
import { deleteFrame, replaceFrame } from '../../../lib/edit/frames.js';
import { include, insert } from '../../../lib/edit/insert.js';
import { addMarker, deleteMarkers } from '../../../lib/edit/markers.js';
import { textDelete, textReplace } from '../../../lib/edit/text.js';
import { minimum, quantize } from '../../../lib/edit/timing.js';
import { compilePattern } from '../../../lib/match/pattern.js';
import { compileReplacement, replaceAll, unescape } from '../../../lib/match/replacement.js';
import { anyEvents, anySizes, eventsOf, recordingOf } from '../../support/recordings.js';
import { letters } from '../../support/shell.js';

const S = 1e6;
const EVENTS = [...letters(1, 2, 4), [7, 'x', '0']];
const brief = async (filter, events = EVENTS) =>
  (await eventsOf(filter(recordingOf(events))))
    .map(([time, , text]) => `${time}${text === '0' ? 'x' : `:${text}`}`)
    .join(' ');

test.for([
  ['minimum', minimum(2 * S), '1:a 3:b 5:c 8x'],
  ['quantize includes both bounds', quantize(S, 2 * S, 0), '1:a 1:b 1:c 4x'],
  ['copy', copy({ start: 1.5 * S, end: 7 * S }), '0:b 2:c'],
  ['a bare copy', copy(), '0:a 1:b 3:c 6x'],
  ['a copy of nothing', copy({ start: 9 * S }), '0:'],
  ['insert', insert(1.5 * S, S, 'n'), '1:a 2:n 3:b 5:c 8x'],
  ['insert past the end', insert(99 * S, S, 'n'), '1:a 2:b 4:c 7:n 8x'],
  ['replace', replaceFrame(3 * S, 'n'), '1:a 2:b 4:n 7x'],
  ['delete', deleteFrame(2 * S), '1:a 2:c 5x'],
  ['text-delete', textDelete(/[ab0]/g), '1:c 4x'],
  ['text-replace', textReplace(/[ab0]/g, () => 'n', { start: 2 * S }), '1:a 2:n 4:c 7x'],
  ['a marker', addMarker(3 * S, 'm'), '1:a 2:b 3:m 4:c 7x'],
])('%s', async ([, filter, expected]) => {
  expect(await brief(filter)).toBe(expected);
});

test('an appended frame keeps its pause, and so does the frame before a deleted last marker', async () => {
  expect(await brief(insert(9 * S, S, 'n'), letters(1))).toBe('1:a 1:n 2:');
  expect(await brief(deleteMarkers('m'), [...letters(1), [3, 'm', 'm']])).toBe('1:a 3:');
  await expect(brief(deleteMarkers('other'))).rejects.toThrow("no marker 'other'");
});

test('past the end, replace and delete warn and change nothing', async () => {
  const warn = vi.fn();
  for (const filter of [replaceFrame(9 * S, 'n', warn), deleteFrame(9 * S, warn)])
    expect(await brief(filter)).toBe('1:a 2:b 4:c 7x');
  expect(warn).toHaveBeenCalledTimes(2);
});

test('text that would make the stream unreadable is refused', async () => {
  expect(() => insert(0, 0, 'wide', 'r')).toThrow('COLSxROWS');
  await expect(brief(replaceFrame(7 * S, 'n'))).rejects.toThrow('exit status');
});

test('include changes the size and restores the one in force', async () => {
  const other = recordingOf(
    [
      [1, 'o', 'n'],
      [2, 'x', '0'],
    ],
    { width: 20, height: 5 },
  );
  expect(await brief(include(2 * S, other), [[1, 'r', '90x30'], ...letters(2)])).toBe('1:90x30 2:20x5 3:n 4:90x30 4:a');
});

test('copy puts the size at its start in the header, and stops reading at its end', async () => {
  const { header, batches } = recordingOf([[1, 'r', '90x30'], ...letters(2, 3)], {}, [1]);
  async function* failing() {
    yield* batches;
    throw new Error('read too far');
  }
  const copied = await copy({ start: 2 * S, end: 3 * S })({ header, batches: failing() });
  expect(copied.header).toMatchObject({ width: 90, height: 30 });
  expect(await eventsOf(copied)).toEqual([[0, 'o', 'a']]);
});

test('how the input is batched never changes the result', async () => {
  const filters = (at) => [
    copy({ start: at }),
    insert(at, S, 'n'),
    deleteFrame(at),
    include(at, recordingOf(letters(1))),
  ];
  const events = anyEvents(fc.constantFrom('o', 'i', 'x'));
  await fc.assert(
    fc.asyncProperty(events, anySizes, fc.nat(20 * S), async (given, sizes, at) => {
      const results = (chosen) =>
        Promise.all(filters(at).map((filter) => eventsOf(filter(recordingOf(given, {}, chosen)))));
      expect(await results(sizes)).toEqual(await results([Infinity]));
    }),
  );
});

describe('replacements', () => {
  const sub = (pattern, template, text) =>
    replaceAll(text, compilePattern(pattern), compileReplacement(template, compilePattern(pattern)));

  test.for([
    ['(?P<w>b)(x)?', '[\\1\\g<w>\\g<0>\\2]', 'abc', 'a[bbb]c'],
    ['b', '$& $1 \\\\ \\n \\.', 'abc', 'a$& $1 \\ \n \\.c'],
    ['x*', '-', 'a😀', '-a-😀-'],
    ['(b)', '\\g<1>0\\033', 'b', 'b0\x1b'],
  ])('%s with %s', ([pattern, template, text, expected]) => {
    expect(sub(pattern, template, text)).toBe(expected);
  });

  test('unknown groups and escapes are errors', () => {
    expect(() => sub('a', '\\1', '')).toThrow('does not have');
    expect(() => sub('a', '\\g<name>', '')).toThrow('does not have');
    expect(() => unescape('\\d')).toThrow('not an escape');
    expect(unescape('\\e\\33\\x1b\\u00e9\\U0001F600\\a')).toBe('\x1b\x1b\x1bé😀\x07');
  });
});
