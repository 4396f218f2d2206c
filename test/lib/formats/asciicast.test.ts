import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeParts } from '../../../lib/formats/encode.js';
import { anyEvents, anySizes, anyText, bytesOf, eventsOf, read, recordingOf } from '../../support/recordings.js';
import { cast, letters } from '../../support/shell.js';

async function* chunksOf(events, format) {
  for await (const { data } of encodeParts(recordingOf(events), '-', { format, warn() {} })) yield data;
}

const encode = (events, format) => bytesOf(chunksOf(events, format));

test.each([
  ['v1', anyEvents(fc.constant('o'), anyText)],
  ['v3', anyEvents()],
])('%s reads back as written, plain or gzip, however it is chunked', async (format, arbitrary) => {
  await fc.assert(
    fc.asyncProperty(arbitrary, anySizes, fc.boolean(), async (events, sizes, zipped) => {
      const written = await encode(events, format);
      const result = await read(zipped ? gzipSync(written) : written, { sizes });
      expect(result).toMatchObject({ events: await eventsOf(recordingOf(events)), warnings: [] });
    }),
  );
});

test('v1 on one line, with its size last, sums delays before rounding', async () => {
  const { header, events } = await read(
    JSON.stringify({ stdout: Array(3).fill([4e-7, 'a']), version: 1, width: 5, height: 2 }),
  );
  expect(header).toEqual({ width: 5, height: 2 });
  expect(events.map(([time]) => time)).toEqual([0, 1e-6, 1e-6]);
});

test('v1 that is cut off keeps its whole frames', async () => {
  const written = await encode(letters(1, 2), 'v1');
  expect(await read(written.subarray(0, written.indexOf('"b"')))).toMatchObject({
    events: letters(1),
    warnings: [expect.stringContaining('cut off')],
  });
});

test('v3 comments and blank lines are skipped', async () => {
  const { events } = await read(
    '{"version":3,"term":{"cols":5,"rows":2}}\n# note\n\n[0.5, "o", "a"]\n[0.25, "o", "b"]\n',
  );
  expect(events).toEqual(letters(0.5, 0.75));
});

test('gzip members keep all their events whatever is in their headers or comes after them', async () => {
  const events = [[1, 'o', 'a']];
  const text = cast(events);
  const second = gzipSync(text.slice(9));
  second[3] = 0b11110;
  const fields = Buffer.from('\x02\0\0\0name\0comment\0hh');
  const joined = Buffer.concat([gzipSync(text.slice(0, 9)), second.subarray(0, 10), fields, second.subarray(10)]);
  for (const sizes of [[1], [Infinity]]) {
    expect(await read(Buffer.concat([joined, Buffer.from('junk')]), { sizes })).toMatchObject({
      events,
      warnings: [expect.stringContaining('what follows the gzip data')],
    });
  }
  joined[joined.length - 8] ^= 1;
  await expect(read(joined)).rejects.toThrow('damaged');
});

test('gzip that is cut off keeps what it has, with one warning', async () => {
  const events = Array.from({ length: 5000 }, (_, at) => [at, 'o', `${at * 7919}`]);
  const zipped = gzipSync(cast(events));
  const result = await read(zipped.subarray(0, zipped.length - 100));
  expect(result.events.length).toBeGreaterThan(4900);
  expect(result).toMatchObject({
    events: events.slice(0, result.events.length),
    warnings: [expect.stringContaining('cut off')],
  });
});

test.each([
  ['', 'empty'],
  ['[1, "o", "a"]\n', 'header is missing'],
  ['{"version":2,"wid', 'cut off'],
  ['{"version":4}\n', 'version 4'],
  ['{"name":"a package"}\n', 'no version'],
  ['{"version":2,"width":2001,"height":5}\n', '2000 columns'],
  ['{"version":2,"width":"wide","height":5}\n', 'whole numbers'],
])('refuses %j', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
