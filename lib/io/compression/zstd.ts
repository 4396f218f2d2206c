// Walks the frames and blocks (RFC 8878), so that the decoder gets one block at a time and no huge window.
import { createContext, Script } from 'node:vm';
import { Decompress } from 'fzstd';
import xxhash, { type XXHash } from 'xxhash-wasm';
import type { Damage } from '../../stream/damage.js';
import { MIB } from '../../stream/limits.js';
import { type ByteSource, CutOff } from '../byte-source.js';

const MAGIC_BYTES = Buffer.of(0x28, 0xb5, 0x2f, 0xfd);
const SKIPPABLE = 0x184d2a5;
const RUN_BLOCK = 1;

/** As zstd(1), unless it is told otherwise. */
const MAX_WINDOW = 128 * MIB;

/** Some damaged blocks make the decoder loop for ever. A good one takes milliseconds. */
const DEADLINE_MS = 3000;
const context = createContext();
const call = new Script('work()');

function withDeadline(work: () => void): void {
  call.runInContext(Object.assign(context, { work }), { timeout: DEADLINE_MS });
}

async function take(source: ByteSource, count: number): Promise<Buffer> {
  if (!(await source.fill(count))) throw new CutOff();
  return source.take(count);
}

async function* frame(source: ByteSource, hash: XXHash<bigint>, damage: Damage): AsyncGenerator<Buffer> {
  await source.fill(5);
  const flags = source.head[4] ?? 0;
  const single = (flags >> 5) & 1;
  const sizeBytes = flags >> 6 ? 1 << (flags >> 6) : single;
  const header = await take(source, 6 - single + ((1 << (flags & 3)) >> 1) + sizeBytes);
  const size = header.subarray(header.length - sizeBytes).reduceRight((sum, byte) => sum * 256 + byte, 0);
  if ((single ? size : 2 ** (10 + ((header[5] ?? 0) >> 3))) > MAX_WINDOW) {
    throw damage.error(
      undefined,
      `the zstd window is beyond the limit of ${MAX_WINDOW / MIB} MiB; use zstd -dc --long=31`,
    );
  }
  const pieces: Buffer[] = [];
  const decoder = new Decompress((piece) => pieces.push(Buffer.from(piece)));
  decoder.push(header);
  for (let last = false; !last;) {
    const start = await take(source, 3);
    const word = start.readUIntLE(0, 3);
    last = (word & 1) === 1;
    const block = await take(source, ((word >> 1) & 3) === RUN_BLOCK ? 1 : word >> 3);
    // The decoder skips the checksum, and the block must not wait for it.
    withDeadline(() => {
      decoder.push(Buffer.concat([start, block, Buffer.alloc(last && flags & 4 ? 4 : 0)]), last);
    });
    for (const piece of pieces) hash.update(piece);
    yield* pieces.splice(0);
  }
  if (flags & 4 && (await take(source, 4)).readUInt32LE() !== Number(hash.digest() & 0xffffffffn))
    throw new Error('bad checksum');
}

export async function* unzstd(source: ByteSource, damage: Damage): AsyncGenerator<Buffer> {
  const hashes = await xxhash();
  while (await source.fill(4)) {
    const magic = source.head.readUInt32LE();
    if (magic === MAGIC_BYTES.readUInt32LE()) yield* frame(source, hashes.create64(), damage);
    else if (magic >>> 4 !== SKIPPABLE) return;
    else {
      for (let left = (await take(source, 8)).readUInt32LE(4); left > 0; left -= MIB)
        await take(source, Math.min(left, MIB));
    }
  }
  if (source.head.length > 0 && MAGIC_BYTES.indexOf(source.head) === 0) throw new CutOff();
}
