import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Spool } from '../../../lib/io/spool.js';
import { Block } from '../../../lib/stream/block.js';
import { readUsualLines } from '../../../lib/stream/fast-reader.js';
import { decodeLossless, encodeLossless, EventDecoder } from '../../../lib/stream/utf8.js';
import { batchLines, eventLines, writeStream } from '../../../lib/stream/writer.js';
import {
  anyData,
  anyEvents,
  anySizes,
  anyText,
  bytesOf,
  chop,
  eventsOf,
  read,
  recordingOf,
} from '../../support/recordings.js';
import { cast, letters } from '../../support/shell.js';

const HEADER = cast([]);

describe('laws', () => {
  test('write then read is the identity, however the input is chunked', async () => {
    await fc.assert(
      fc.asyncProperty(anyEvents(fc.constantFrom('o', 'i', 'm', 'other')), anySizes, async (events, sizes) => {
        const written = await bytesOf(writeStream(recordingOf(events)));
        expect(await read(written, { sizes })).toMatchObject({
          events: await eventsOf(recordingOf(events)),
          warnings: [],
        });
      }),
    );
  });

  test('a spool gives back what it got', async () => {
    await fc.assert(
      fc.asyncProperty(anyEvents(fc.constantFrom('o', 'a\nb')), anySizes, async (events, sizes) => {
        const spool = await Spool.of(recordingOf(events, {}, sizes).batches);
        expect(await eventsOf({ batches: spool.drain() })).toEqual(await eventsOf(recordingOf(events)));
      }),
    );
  });

  test('the fast paths agree with the plain ones on every line that they take', () => {
    const time = fc.stringMatching(/^\d{1,4}(\.\d{0,8})?$/);
    const line = fc
      .tuple(time, fc.constantFrom(',', ', '), anyText)
      .map(([t, comma, text]) => `[${t}${comma}"o"${comma}${JSON.stringify(text)}]`);
    const mutated = fc
      .tuple(line, fc.nat(), fc.constantFrom('', ...'"\\u],\t0.d '))
      .map(([text, at, put]) => text.slice(0, at % text.length) + put + text.slice((at % text.length) + 1));
    let taken = 0;
    fc.assert(
      fc.property(
        fc.oneof(line, mutated),
        fc.oneof(
          fc.nat(20).map((n) => n * 1e5),
          fc.maxSafeNat(),
        ),
        (text, time) => {
          const events = [];
          readUsualLines(
            new Block(Buffer.from(`${text.toWellFormed()}\n`)),
            0,
            { latest: 0, origin: 0, relative: false },
            events,
          );
          const [event] = events;
          if (!event) return;
          taken++;
          const [seconds, code, data, ...surplus] = JSON.parse(text.toWellFormed());
          expect(event).toMatchObject({ time: Math.round(seconds * 1e6), code });
          expect(event.text).toBe(data);
          expect(surplus).toEqual([]);
          const moved = event.at(time);
          expect(batchLines([moved]).toString()).toBe(eventLines(moved, time, time));
        },
      ),
      { numRuns: 5000 },
    );
    expect(taken).toBeGreaterThan(1000);
  });

  test('bytes survive decoding, and valid UTF-8 never needs the extension', () => {
    fc.assert(
      fc.property(fc.array(anyData), anySizes, (parts, sizes) => {
        const bytes = Buffer.concat(parts.map((part) => Buffer.from(part)));
        const decoder = new EventDecoder('o');
        const events = [];
        for (const chunk of chop(bytes, sizes)) decoder.push(0, chunk, events);
        decoder.end(0, events);
        expect(Buffer.concat(events.map((event) => event.toBytes()))).toEqual(bytes);
        expect(events.map((event) => event.text).join('')).toBe(bytes.toString());
        if (parts.every((part) => typeof part === 'string')) expect(events.filter((event) => event.bytes)).toEqual([]);
        expect(encodeLossless(decodeLossless(bytes))).toEqual(bytes);
      }),
    );
  });
});

describe('damage', () => {
  test('a recording cut off at any byte keeps the events before it', async () => {
    const whole = Buffer.from(
      cast([
        [1, 'o', 'a'],
        [2, 'o', 'é"]'],
      ]),
    );
    for (let length = whole.lastIndexOf('[2') + 1; length < whole.length - 1; length++) {
      expect(await read(whole.subarray(0, length))).toMatchObject({
        events: letters(1),
        warnings: [expect.stringMatching(/^in:3: .*cut off/)],
      });
    }
  });

  test.each([
    'junk',
    '[2, "o", "a',
    '[2, "o"]',
    '["2", "o", "a"]',
    '[2, "o", null]',
    '[2, "r", "wide"]',
    '[2, "r", "9999x1"]',
    '[1e99, "o", ""]',
    '{"a":1}',
  ])('the line %s is an error, or skipped when lenient', async (line) => {
    const content = `${HEADER}[1, "o", "a"]\n${line}\n[3, "o", "b"]\n`;
    await expect(read(content)).rejects.toThrow(/^in:3: .*--lenient/);
    expect(await read(content, { lenient: true })).toMatchObject({
      events: letters(1, 3),
      warnings: [expect.stringMatching(/^in:3: /)],
    });
  });

  test('time running backwards is clamped, with one warning', async () => {
    expect(await read(cast(letters(-1, 2, 1, 0.5, 3)))).toMatchObject({
      events: letters(0, 2, 2, 2, 3),
      warnings: [expect.stringContaining('backwards')],
    });
  });

  test('an event over the limit is refused', async () => {
    await expect(read(`${HEADER}[1, "o", "${'a'.repeat(65 << 20)}"]\n`, { sizes: [65536] })).rejects.toThrow(
      /^in:2: .*64 MiB/,
    );
  });
});

describe('oddities', () => {
  test('exact bytes that another tool has made stale are dropped', async () => {
    const bytes = Buffer.from('secret\xff', 'latin1').toString('base64');
    expect(
      (
        await read(
          cast([
            [1, 'b', bytes],
            [1, 'o', 'masked\ufffd'],
          ]),
        )
      ).events,
    ).toEqual([[1, 'o', 'masked\ufffd']]);
  });

  test('bytes that are not UTF-8 inside a string are kept', async () => {
    expect((await read(Buffer.from(`${HEADER}[1, "o", "caf\xe9"]\n`, 'latin1'))).events).toEqual([
      [1, 'o', Buffer.from('caf\xe9', 'latin1')],
    ]);
  });

  test('a surrogate pair split across events is joined, and a lone half replaced', async () => {
    const { events } = await read(
      cast([
        [1, 'o', 'a\ud83d'],
        [2, 'o', '\ude00\udc00'],
      ]),
    );
    expect(events).toEqual([
      [1, 'o', 'a'],
      [2, 'o', '😀\ufffd'],
    ]);
  });

  test('files joined by cat play one after the other', async () => {
    const { events } = await read(cast(letters(1)) + cast(letters(2), { width: 100 }));
    expect(events).toEqual([
      [1, 'o', 'a'],
      [1, 'r', '100x24'],
      [3, 'o', 'a'],
    ]);
  });

  test('nulls and empty objects are read and never written; unknown keys and codes pass', async () => {
    const header = { theme: {}, env: { TERM: null }, idle_time_limit: null, timestamp: 5.5, extra: { a: 1 } };
    const result = await read(cast([[1e-5, 'custom', { a: [1] }]], header));
    expect(result).toEqual({
      header: { width: 80, height: 24, timestamp: 5, extra: { a: 1 } },
      events: [[1e-5, 'custom', '{"a":[1]}']],
      warnings: [],
    });
  });
});
