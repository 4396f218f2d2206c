// Raw: the output bytes alone.
import type { ByteSource } from '../io/byte-source.js';
import type { Event } from '../stream/event.js';
import type { Batch, Chunk, Recording } from '../stream/recording.js';
import { type Micros, SECOND } from '../stream/time.js';
import { type FileFormat, oneFile } from './definition.js';
import { withExactLineEnds } from './line-ends.js';
import { logLines } from './log-lines.js';
import type { ReaderContext } from './reader-context.js';

function readRaw(source: ByteSource, context: ReaderContext): Promise<Recording> {
  const { live } = context.options;
  const isLog = context.options.from === undefined;
  const now = (): Micros => (live ? Math.round((process.uptime() - context.started) * SECOND) : 0);
  async function* batches(): AsyncGenerator<Batch> {
    const decoder = context.decoder('o');
    let batch: Event[] = [];
    for await (const chunk of isLog ? logLines(source, context) : source) {
      decoder.push(now(), chunk, batch);
      yield batch;
      batch = [];
    }
    decoder.end(now(), batch);
    if (batch.length > 0) yield batch;
  }
  const header = context.header({}, { timestamp: live ? Date.now() / 1000 : undefined });
  return Promise.resolve({ header: isLog ? header : withExactLineEnds(header), batches: batches() });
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
