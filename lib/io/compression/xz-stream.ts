// Walks one stream of an xz file (The .xz File Format 1.2), so that the decoder gets no byte beyond its end. The
// decoder knows no SHA-256, so such checks are taken out here, and the stream is passed on as one that has none.
import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { type ByteSource, CutOff } from '../byte-source.js';

/** Of the stream's header, and of its footer. */
const EDGE_BYTES = 12;
const SHA256 = 0x0a;
const SHA256_BYTES = 32;
const MAX_NUMBER_BYTES = 9;

/** The kinds of LZMA2 chunk, by the least value of their first byte. */
const CHUNK = { end: 0, packed: 0x80, packedWithProperties: 0xc0 };

const paddingFor = (length: number): number => (4 - (length % 4)) % 4;

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

function numberBytes(value: number): Buffer {
  const bytes: number[] = [];
  let rest = value;
  for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) bytes.push((rest % 0x80) + 0x80);
  return Buffer.of(...bytes, rest);
}

const footerOf = (indexBytes: number, flags: Buffer): Buffer => {
  const fields = Buffer.concat([word(indexBytes / 4 - 1), flags]);
  return Buffer.concat([word(crc32(fields)), fields, Buffer.from('YZ')]);
};

function expectEqual(found: Buffer, wanted: Buffer): void {
  if (!found.equals(wanted)) throw new Error('wrong checksum');
}

/** The length and checksum of an index so far. */
class IndexSum {
  length = 0;
  private sum = 0;

  add(bytes: Buffer): Buffer {
    this.length += bytes.length;
    this.sum = crc32(bytes, this.sum);
    return bytes;
  }

  end(): Buffer {
    const padding = this.add(Buffer.alloc(paddingFor(this.length)));
    return Buffer.concat([padding, this.add(word(this.sum))]);
  }
}

export class XzStream {
  private hashed = false;
  /** Blocks whose output has not all been seen. `left` grows as their chunks are met. */
  private readonly blocks: { left: number; digest?: Buffer }[] = [];
  private hash = createHash('sha256');

  constructor(private readonly source: ByteSource) {}

  /** The bytes for the decoder. */
  async *pieces(): AsyncGenerator<Buffer> {
    const header = await this.take(EDGE_BYTES);
    const flags = header.subarray(6, 8);
    expectEqual(header.subarray(8), word(crc32(flags)));
    const check = flags.readUInt16BE();
    this.hashed = check === SHA256;
    const newFlags = this.hashed ? Buffer.alloc(2) : flags;
    yield Buffer.concat([header.subarray(0, 6), newFlags, word(crc32(newFlags))]);
    const checkBytes = check === 0 ? 0 : 4 << Math.floor((check - 1) / 3);
    for (let first = await this.take(1); first[0] !== 0; first = await this.take(1))
      yield* this.block(first, checkBytes);
    yield* this.index(flags, newFlags);
  }

  /** Takes the decoder's output, and throws at the end of a block whose SHA-256 is wrong. */
  verify(output: Buffer): void {
    let rest = output;
    for (let block = this.blocks[0]; block; block = this.blocks[0]) {
      const part = rest.subarray(0, block.left);
      this.hash.update(part);
      block.left -= part.length;
      rest = rest.subarray(part.length);
      if (block.left > 0 || !block.digest) return;
      expectEqual(this.hash.digest(), block.digest);
      this.hash = createHash('sha256');
      this.blocks.shift();
    }
  }

  private async take(count: number): Promise<Buffer> {
    if (!(await this.source.fill(count))) throw new CutOff();
    return this.source.take(count);
  }

  private async *block(first: Buffer, checkBytes: number): AsyncGenerator<Buffer> {
    const block: (typeof this.blocks)[number] = { left: 0 };
    if (this.hashed) this.blocks.push(block);
    yield Buffer.concat([first, await this.take(first.readUInt8() * 4 + 3)]);
    let length = 1;
    for (let start = await this.take(1); start[0] !== CHUNK.end; start = await this.take(1)) {
      const kind = start.readUInt8();
      const packed = kind >= CHUNK.packed;
      const sizes = await this.take(packed ? 4 + Number(kind >= CHUNK.packedWithProperties) : 2);
      block.left += (packed ? (kind & 0x1f) << 16 : 0) + sizes.readUInt16BE() + 1;
      let stored = sizes.readUInt16BE(packed ? 2 : 0) + 1;
      length += 1 + sizes.length + stored;
      yield Buffer.concat([start, sizes]);
      while (stored > 0) {
        if (!(await this.source.fill(1))) throw new CutOff();
        const part = this.source.take(stored);
        stored -= part.length;
        yield part;
      }
    }
    yield Buffer.concat([Buffer.of(CHUNK.end), await this.take(paddingFor(length))]);
    const check = await this.take(checkBytes);
    if (this.hashed) block.digest = check;
    else if (check.length > 0) yield check;
  }

  private async number(sum: IndexSum): Promise<number> {
    let value = 0;
    for (let at = 0; at < MAX_NUMBER_BYTES; at++) {
      const byte = sum.add(await this.take(1)).readUInt8();
      value += (byte & 0x7f) * 0x80 ** at;
      if (byte < 0x80) return value;
    }
    throw new Error('a number is too long');
  }

  /** The index counts each block's check in its size. The decoder compares it with the blocks. */
  private async *index(flags: Buffer, newFlags: Buffer): AsyncGenerator<Buffer> {
    const read = new IndexSum();
    const written = new IndexSum();
    yield written.add(read.add(Buffer.of(0)));
    const count = await this.number(read);
    yield written.add(numberBytes(count));
    for (let record = 0; record < count; record++) {
      const stored = (await this.number(read)) - (this.hashed ? SHA256_BYTES : 0);
      yield written.add(Buffer.concat([numberBytes(stored), numberBytes(await this.number(read))]));
    }
    const end = Buffer.concat([read.end(), footerOf(read.length, flags)]);
    expectEqual(await this.take(end.length), end);
    yield Buffer.concat([written.end(), footerOf(written.length, newFlags)]);
  }
}
