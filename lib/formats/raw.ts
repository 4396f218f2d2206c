// Raw: the output bytes alone.
import type { ByteSource } from '../io/byte-source.js';
import { decoded } from '../io/compression/decode.js';
import { readPath } from '../io/file-chunks.js';
import type { Event } from '../stream/event.js';
import type { Batch, Chunk, Recording } from '../stream/recording.js';
import { type Micros, SECOND } from '../stream/time.js';
import { type FileFormat, oneFile } from './definition.js';
import type { ReaderContext } from './reader-context.js';

async function holdsReturn(chunks: AsyncIterable<Buffer>): Promise<boolean> {
  for await (const chunk of chunks) if (chunk.includes('\r')) return true;
  return false;
}

/** Whether this is a log that never crossed a terminal, which would have put CR before each LF. */
async function needsReturns(head: Buffer, { options, damage }: ReaderContext): Promise<boolean> {
  if (options.from !== undefined) return false;
  if (options.raw === 'shown') return !head.includes('\r\n');
  if (head.includes('\r')) return false;
  // A pipe must be judged by its start.
  return options.path === undefined || !(await holdsReturn(await decoded(readPath(options.path), damage)));
}

async function readRaw(source: ByteSource, context: ReaderContext): Promise<Recording> {
  const { live } = context.options;
  const mend = await needsReturns(source.head, context);
  const now = (): Micros => (live ? Math.round((process.uptime() - context.started) * SECOND) : 0);
  async function* batches(): AsyncGenerator<Batch> {
    const decoder = context.decoder('o');
    let afterReturn = false;
    let batch: Event[] = [];
    for await (let chunk of source) {
      if (mend) {
        const text = chunk.toString('latin1');
        const mended: string = text.includes('\r') ? text.replace(/\r?\n/g, '\r\n') : text.replaceAll('\n', '\r\n');
        chunk = Buffer.from(mended, 'latin1').subarray(Number(afterReturn && text.startsWith('\n')));
        afterReturn = text.endsWith('\r');
      }
      decoder.push(now(), chunk, batch);
      yield batch;
      batch = [];
    }
    decoder.end(now(), batch);
    if (batch.length > 0) yield batch;
  }
  return { header: context.header({}, { timestamp: live ? Date.now() / 1000 : undefined }), batches: batches() };
}

/** The data of some events, end to end. */
export const joinData = (events: Batch): Chunk =>
  events.some((event) => event.bytes)
    ? Buffer.concat(events.map((event) => event.toBytes()))
    : events.map((event) => event.text).join('');

async function* writeRaw({ batches }: Recording): AsyncGenerator<Chunk> {
  for await (const batch of batches) yield joinData(batch);
}

/** It has no `detect`: it is what input is taken for when no other format claims it. */
export const raw: FileFormat = {
  terminalText: true,
  read: readRaw,
  lacks: 'isrx',
  writer: { capacity: () => ({ codes: 'o', bytes: true }), write: oneFile(writeRaw) },
  append: { by: 'session' },
};
