import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Damage } from '../../../lib/stream/damage.js';
import { MAX_EVENT_BYTES, MIB } from '../../../lib/stream/limits.js';
import { readLines } from '../../../lib/stream/line-splitting.js';
import { collect } from '../../support/recordings.js';

const linesOf = (chunks) => readLines(chunks, new Damage('in', false, () => {}));

test('how the input is chunked never changes the lines', async () => {
  const anyLine = fc.string({ unit: fc.constantFrom('a', 'é', '😀', '\r', '\u2028'), minLength: 1 });
  await fc.assert(
    fc.asyncProperty(fc.array(anyLine), fc.integer({ min: 1, max: 9 }), fc.boolean(), async (lines, size, ended) => {
      const bytes = Buffer.from(ended ? lines.map((line) => `${line}\n`).join('') : lines.join('\n'));
      const chunks = [];
      for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
      expect((await collect(linesOf(chunks))).flat()).toEqual(lines);
    }),
  );
});

test('a line comes out before the next read', async () => {
  async function* stalled() {
    yield Buffer.from('one\ntw');
    await new Promise(() => {});
  }
  expect((await linesOf(stalled()).next()).value).toEqual(['one']);
});

test('a line past the limit in bytes is refused by its number', async () => {
  const long = Array(MAX_EVENT_BYTES / MIB).fill(Buffer.alloc(MIB, 'é'));
  const chunks = [Buffer.from('one\ntwo\n'), ...long, Buffer.from('\n')];
  await expect(collect(linesOf(chunks))).rejects.toThrow('in:3: an event is larger than the limit');
});
