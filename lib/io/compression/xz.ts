import { createRequire } from 'node:module';
import type { XzReadableStream } from 'xz-decompress';
import type { ByteSource } from '../byte-source.js';
import { XzStream } from './xz-stream.js';

const MAGIC = Buffer.from('\xfd7zXZ\0', 'latin1');

/** The package lets one stream run at a time, and a log is read together with its timing. So each gets a copy. */
function loadOwnCopy(): typeof XzReadableStream {
  const load = createRequire(import.meta.url);
  Reflect.deleteProperty(load.cache, load.resolve('xz-decompress'));
  return (load('xz-decompress') as { XzReadableStream: typeof XzReadableStream }).XzReadableStream;
}

export async function* unxz(source: ByteSource): AsyncGenerator<Buffer> {
  const Decoder = loadOwnCopy();
  while (await source.startsWith(MAGIC)) {
    const stream = new XzStream(source);
    const pieces = stream.pieces();
    const state: { failure?: unknown } = {};
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      // A failure waits until the decoder has given all that it holds.
      const next = await pieces.next().catch((error: unknown) => {
        state.failure = error;
      });
      if (next && !next.done) controller.enqueue(next.value);
      else controller.close();
    };
    try {
      for await (const piece of new Decoder(new ReadableStream({ pull }, { highWaterMark: 0 }))) {
        const output = Buffer.from(piece.buffer, piece.byteOffset, piece.length);
        stream.verify(output);
        yield output;
      }
    } catch (error) {
      throw state.failure ?? error;
    }
    while ((await source.fill(1)) && source.head[0] === 0) source.take(1);
  }
}
