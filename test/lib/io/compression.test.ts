import { createHash } from 'node:crypto';
import { expect } from 'vitest';
import { decoded } from '../../../lib/io/compression/decode.js';
import { Damage } from '../../../lib/stream/damage.js';
import { bytesOf, chop, iterate } from '../../support/recordings.js';
import { test } from '../../support/shell.js';

const TEXT = Array.from({ length: 20_000 }, (_, line) => `line ${line}\n`).join('');

async function unpack(bytes, sizes = [Infinity]) {
  const warnings = [];
  const damage = new Damage('in', false, (message) => warnings.push(message));
  const content = await bytesOf(await decoded(iterate(chop(bytes, sizes)), damage));
  return { text: content.toString(), warnings };
}

test.for(['sha256', 'crc32', 'none'])(
  'joined xz files of several blocks with check %s',
  async (check, { sh, needs }) => {
    needs('xz');
    const { bytes } = await sh.run(`xz -0 --check=${check} --block-size=90000`, TEXT);
    expect(await unpack(Buffer.concat([bytes, Buffer.alloc(4), bytes]), [333])).toEqual({
      text: TEXT + TEXT,
      warnings: [],
    });
  },
);

test('a wrong SHA-256 is an error', async ({ sh, needs }) => {
  needs('xz');
  const { bytes } = await sh.run('xz -0 --check=sha256', TEXT);
  bytes[bytes.indexOf(createHash('sha256').update(TEXT).digest())] ^= 1;
  await expect(unpack(bytes)).rejects.toThrow('damaged');
});

test.for(['gzip', 'xz', 'zstd'])('junk after %s data is skipped with a warning', async (name, { sh, needs }) => {
  needs(name);
  const { bytes } = await sh.run(`${name} -1`, TEXT);
  for (const junk of ['\n', 'some junk\n']) {
    expect(await unpack(Buffer.concat([bytes, Buffer.from(junk)]))).toEqual({
      text: TEXT,
      warnings: [`in: what follows the ${name} data is skipped`],
    });
  }
});
