import { createRequire } from 'node:module';
import type { XzReadableStream } from 'xz-decompress';
import { TermpipeError } from '../../stream/errors.js';
import { type ByteSource, CutOff } from '../byte-source.js';

const MAGIC = Buffer.from('\xfd7zXZ\0', 'latin1');

/** The package lets one stream run at a time, and a log is read together with its timing. So each gets a copy. */
function loadOwnCopy(): typeof XzReadableStream {
  const load = createRequire(import.meta.url);
  Reflect.deleteProperty(load.cache, load.resolve('xz-decompress'));
  return (load('xz-decompress') as { XzReadableStream: typeof XzReadableStream }).XzReadableStream;
}

/** The package stops after one member and keeps what it was given, so it is given no more than that. */
function takeWithinMember(source: ByteSource, from: number): Buffer {
  const next = source.head.indexOf(MAGIC, from);
  if (next >= 0) return source.take(next);
  const split = source.head.lastIndexOf(MAGIC[0] ?? 0);
  const mayStart = split > 0 && source.head.subarray(split).equals(MAGIC.subarray(0, source.head.length - split));
  return source.take(mayStart ? split : undefined);
}

export async function* unxz(source: ByteSource): AsyncGenerator<Buffer> {
  const Decoder = loadOwnCopy();
  while (await source.startsWith(MAGIC)) {
    const state = { first: true, ended: false };
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      state.ended = !state.first && (!(await source.fill(1)) || (await source.startsWith(MAGIC)));
      if (state.ended) controller.close();
      else controller.enqueue(takeWithinMember(source, Number(state.first)));
      state.first = false;
    };
    try {
      for await (const piece of new Decoder(new ReadableStream({ pull }, { highWaterMark: 0 }))) {
        yield Buffer.from(piece.buffer, piece.byteOffset, piece.length);
      }
    } catch (error) {
      throw state.ended && !(error instanceof TermpipeError) ? new CutOff() : error;
    }
    while ((await source.fill(1)) && source.head[0] === 0) source.take(1);
  }
}
