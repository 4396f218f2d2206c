// Members are framed here, because Node's gunzip drops its last output when other bytes follow the last member.
import { constants, crc32, createGzip, createInflateRaw } from 'node:zlib';
import type { Chunk } from '../../stream/recording.js';
import { Wakeup } from '../../stream/wakeup.js';
import { type ByteSource, CutOff } from '../byte-source.js';

const MAGIC = Buffer.of(0x1f, 0x8b, 0x08);
const HEADER_BYTES = 10;
const TRAILER_BYTES = 8;
const FLAGS = { headerSum: 2, extra: 4, name: 8, comment: 16 };

async function exactly(source: ByteSource, count: number): Promise<Buffer> {
  if (!(await source.fill(count))) throw new CutOff();
  return source.take(count);
}

async function skipString(source: ByteSource): Promise<void> {
  while (!source.head.includes(0)) {
    source.take();
    if (!(await source.fill(1))) throw new CutOff();
  }
  source.take(source.head.indexOf(0) + 1);
}

async function skipHeader(source: ByteSource): Promise<void> {
  const flags = (await exactly(source, HEADER_BYTES)).readUInt8(MAGIC.length);
  if (flags & FLAGS.extra) await exactly(source, (await exactly(source, 2)).readUInt16LE());
  if (flags & FLAGS.name) await skipString(source);
  if (flags & FLAGS.comment) await skipString(source);
  if (flags & FLAGS.headerSum) await exactly(source, 2);
}

/** Takes no byte beyond the end of the data, and yields all that a read produced before it waits for the next. */
async function* inflate(source: ByteSource): AsyncGenerator<Buffer> {
  const stream = createInflateRaw({ chunkSize: 64 * 1024 });
  const wakeup = new Wakeup();
  stream.on('readable', wakeup.wake).on('error', wakeup.wake);
  try {
    do {
      if (!(await source.fill(1))) throw new CutOff();
      const before = stream.bytesWritten;
      stream.write(source.head, wakeup.wake);
      for (;;) {
        const output = stream.read() as Buffer | null;
        if (output) yield output;
        else if (stream.errored) throw stream.errored;
        else if (stream.writableLength === 0) break;
        else await wakeup.wait();
      }
      source.take(stream.bytesWritten - before);
    } while (source.head.length === 0);
  } finally {
    stream.destroy();
  }
}

export async function* gunzip(source: ByteSource): AsyncGenerator<Buffer> {
  while (await source.startsWith(MAGIC)) {
    await skipHeader(source);
    let sum = 0;
    for await (const output of inflate(source)) {
      sum = crc32(output, sum);
      yield output;
    }
    if ((await exactly(source, TRAILER_BYTES)).readUInt32LE() !== sum) throw new Error('wrong checksum');
  }
}

/** Flushes after each chunk, so that all written so far can be read back even if the end never comes. */
export class Gzipper {
  private readonly stream = createGzip({ flush: constants.Z_SYNC_FLUSH });
  private readonly output: Buffer[] = [];

  constructor() {
    this.stream.on('data', (bytes: Buffer) => this.output.push(bytes));
  }

  async push(chunk: Chunk): Promise<Buffer> {
    await new Promise((done) => this.stream.write(chunk, done));
    return Buffer.concat(this.output.splice(0));
  }

  async end(): Promise<Buffer> {
    await new Promise((done) => this.stream.once('end', done).end());
    return Buffer.concat(this.output.splice(0));
  }
}
