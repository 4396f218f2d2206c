import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import * as t from '../../../lib/index.js';
import { eventsOf, iterate, recordingOf } from '../../support/recordings.js';
import { letters } from '../../support/shell.js';

const S = t.SECOND;
const open = () => recordingOf([...letters(1, 2), [4, 'm', 'x'], [6, 'o', 'c'], [8, 'o', 'd']]);
const write = (events, options) =>
  t.writeRecording({ header: open().header, batches: iterate([events]) }, new PassThrough(), options);

test.for([
  ['factor: NaN', () => t.speed(NaN)],
  ['factor: 0', () => t.speed(0, { start: '50%' })],
  ['factor: Infinity', () => t.speed(Infinity)],
  ["factor: the string '2'", () => t.speed('2')],
  ['limit: -1', () => t.maximum(-1)],
  ['limit: Infinity', () => t.minimum(Infinity)],
  ['duration: undefined', () => t.quantize(0, 1)],
  ['is after the end', () => t.cut([{}, { start: '2', end: S }])],
  ['did you mean start?', () => t.cut({ strat: 1 })],
  ['range: 5', () => t.copy(5)],
  ['range: end: NaN', () => t.textDelete(/a/, { end: NaN })],
  ["unknown key 'adjust'", () => t.copy({}, { adjust: true })],
  ['repaint: 1', () => t.cut({}, { repaint: 1 })],
  ["position: '101%'", () => t.deleteFrame('101%')],
  ['position: Infinity', () => t.addMarker(Infinity, 'a')],
  ['the marker is missing', () => t.replaceFrame({}, 'a')],
  ['text: 5', () => t.insert(0, 0, 5)],
  ['other: a promise', () => t.include(0, Promise.resolve(open()))],
  ['pattern: the string', () => t.textMerge('a')],
  ['pattern: undefined', () => t.markHits()],
  ['replacement: the string', () => t.replaceAcross(/a/, 'b')],
  ["replacement's result: undefined", () => eventsOf(t.textReplace(/a/, () => undefined)(open()))],
  ['patterns: an object is not a list', () => t.redact({ patterns: /a/ })],
  ['label: undefined', () => t.deleteMarkers()],
  ['text needs a position', () => t.caption({ text: 'a' })],
  ["a filter's result: a function", () => t.pipe(open(), () => t.speed(2))],
  ['recording: a promise', () => t.speed(2)(Promise.resolve(open()))],
  ['source: 5', () => t.readRecording(5)],
  ['from: the string', () => t.readRecording('a', { from: 'v4' })],
  ['format: the string', () => write([], { format: 'gif' })],
  ['target: undefined', () => t.writeRecording(open())],
  ["an event's time: NaN", () => write([t.Event.of(0, 'o', '').at(NaN)])],
  ['an event needs', () => t.Event.of(0, 'o')],
  ['5 is not a string', () => t.parseTime(5)],
  ['command: the string', () => new t.Session({ command: 'true' })],
  ['did you mean output?', () => new t.Session({ command: ['true'], hooks: { ouptut: () => '' } })],
  ['idle_time_limit is not valid', () => new t.Recorder({ idle_time_limit: -1 })],
  ['status: NaN', () => new t.Recorder().close(NaN)],
  ['data: 5', () => new t.Recorder().output(5)],
  ['idleLimit: -1', () => new t.Player(open(), { idleLimit: -1 })],
  ['loop: NaN', () => new t.Player(open(), { loop: NaN })],
])('refuses with "%s"', async ([message, call]) => {
  await expect((async () => call())()).rejects.toMatchObject({
    name: 'TermpipeError',
    message: expect.stringContaining(message),
  });
});

test.for(['50%', 'end-4', 'marker:x', '0:04', { marker: 'x' }])(
  'every filter takes the position %j',
  async (position) => {
    const filters = (at) => [
      t.speed(2, { start: at }),
      t.cut([{ end: S }, { start: at, end: 7 * S }]),
      t.copy({ end: at }),
      t.textReplace(/./, () => 'n', { start: at }),
      t.insert(at, '1s', 'n'),
      t.include(at, recordingOf(letters(1))),
      t.deleteFrame(at),
      t.addMarker(at, 'n'),
      t.caption({ at, text: 'n' }),
    ];
    const results = (at) => Promise.all(filters(at).map((filter) => eventsOf(filter(open()))));
    expect(await results(position)).toEqual(await results(4 * S));
  },
);

test('Infinity still means no limit', async () => {
  const edited = t.pipe(open(), t.maximum(Infinity, { end: Infinity }), t.quantize(2 * S, Infinity, S));
  expect((await eventsOf(edited)).map(([time]) => time)).toEqual([1, 2, 3, 4, 5]);
});
