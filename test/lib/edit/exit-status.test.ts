import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { join } from '../../../lib/edit/join.js';
import * as t from '../../../lib/index.js';
import { anyEvents, anySizes, eventsOf, read, recordingOf } from '../../support/recordings.js';
import { runs } from '../../support/runs.js';
import { cast, letters } from '../../support/shell.js';

const S = 1e6;
const ENDED = [...letters(1), [2, 'x', '3']];
const anyBody = anyEvents(fc.constantFrom('o', 'o', 'i', 'm'), fc.constantFrom('a', 'b', '\x1b[H'));
const exitAfter = (events) => [(events.at(-1)?.[0] ?? 0) + 1, 'x', '7'];

const adders = (at) => ({
  marker: t.addMarker(at, 'm'),
  caption: t.caption({ at, text: 'c', duration: S, markers: true, keys: true }),
  insert: t.insert(at, S, 'n'),
  include: t.include(at, recordingOf(ENDED, { width: 20 })),
  hits: t.markHits(/a/),
  join: (recording) => join(recordingOf(ENDED), [async () => recording]),
});

test('after any edit, the exit status is the last event and the only one', () =>
  fc.assert(
    fc.asyncProperty(anyBody, anySizes, fc.nat(40 * S), async (body, sizes, at) => {
      const filters = {
        ...adders(at),
        cut: t.cut([{ end: at / 2 }, { start: at }], { repaint: true, adjust: true }),
        copy: t.copy([{ end: at }, { start: 'end' }], { repaint: true }),
        redact: t.redact({ dropInput: true }),
        merge: t.textMerge(/a/),
      };
      for (const [name, filter] of Object.entries(filters)) {
        const events = await eventsOf(filter(recordingOf([...body, exitAfter(body)], {}, sizes)));
        const times = events.map(([time]) => time);
        expect(events.slice(events.findIndex(([, code]) => code === 'x')), name).toEqual([[times.at(-1), 'x', '7']]);
        expect(times, name).toEqual(times.toSorted((a, b) => a - b));
      }
    }),
    runs(60),
  ));

test('input that has events after an exit status loses none', () =>
  fc.assert(
    fc.asyncProperty(anySizes, fc.nat(6 * S), async (sizes, at) => {
      for (const [name, filter] of Object.entries(adders(at))) {
        const input = [...ENDED, [3, 'i', 'later'], [4, 'x', '0']];
        const events = await eventsOf(filter(recordingOf(input, {}, sizes)));
        const kept = events.filter(([, code]) => code === 'x' || code === 'i').map(([, , text]) => text);
        expect(kept, name).toEqual(['3', 'later', '0']);
      }
    }),
    runs(60),
  ));

test('a join keeps the time up to an exit status that it leaves out, and reports a failure', async () => {
  const warn = vi.fn();
  const joined = join(recordingOf(ENDED), [async () => recordingOf([])], warn);
  expect(await eventsOf(joined)).toEqual([...letters(1), [2, 'o', '']]);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('exit status 3'));
});

test('an exit status can be inserted only at an end that has none', async () => {
  const insert = (at, events) => eventsOf(t.insert(at, S, '3', 'x')(recordingOf(events)));
  expect(await insert('end', letters(1))).toEqual(ENDED);
  await expect(insert(0, letters(1))).rejects.toThrow('must come last');
  await expect(insert('end', ENDED)).rejects.toThrow('has an exit status');
});

test('half a character of another encoding comes before the exit status', async () => {
  const input = cast([[1, 'b', 'gg=='], [1, 'o', '\ufffd'], ENDED[1]]);
  expect((await read(input, { encoding: 'shift_jis' })).events.at(-1)).toEqual(ENDED[1]);
});
