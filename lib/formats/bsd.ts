// BSD's `script -r`: records of length and seconds (64 bits), microseconds and direction (32 bits), then the payload.
// The byte order is the writer's. Directions are s (start), o (output), i (input) and e (end).
import type { ByteSource } from '../io/byte-source.js';
import { Event } from '../stream/event.js';
import type { Chunk, Recording } from '../stream/recording.js';
import { type Micros, SECOND } from '../stream/time.js';
import { joinRecords, readRecords, type RecordReader } from './binary-records.js';
import { type FileFormat, oneFile } from './definition.js';
import { plausibleDate, type ReaderContext, StampClock } from './reader-context.js';

const STAMP_BYTES = 24;

/** The direction is one letter, so its place shows the byte order. */
const isLittleEndian = (bytes: Buffer, at: number): boolean => bytes[at + 20] !== 0;

function stampAt(bytes: Buffer, at: number): { length: number; seconds: number; micros: number; direction: string } {
  const view = new DataView(bytes.buffer, bytes.byteOffset + at, STAMP_BYTES);
  const little = isLittleEndian(bytes, at);
  const direction = view.getUint32(20, little);
  return {
    length: Number(view.getBigUint64(0, little)),
    seconds: Number(view.getBigUint64(8, little)),
    micros: view.getUint32(16, little),
    direction: direction < 0x80 ? String.fromCharCode(direction) : '',
  };
}

function isBsd(head: Buffer): boolean {
  const first = head.length >= STAMP_BYTES ? stampAt(head, 0) : undefined;
  return first?.direction === 's' && first.length === 0 && first.micros < SECOND;
}

async function readBsd(source: ByteSource, context: ReaderContext): Promise<Recording> {
  if (!(await source.fill(STAMP_BYTES))) throw context.damage.error(undefined, 'too short for a file of script -r');
  const clock = new StampClock(context.damage);
  const decoders = { o: context.decoder('o'), i: context.decoder('i') };
  let latest: Micros = 0;
  const reader: RecordReader = {
    stampBytes: STAMP_BYTES,
    length(bytes, at) {
      const { length, micros, direction } = stampAt(bytes, at);
      return /^[soie]$/.test(direction) && micros < SECOND ? length : NaN;
    },
    record(bytes, at, end, offset, out) {
      const { seconds, micros, direction } = stampAt(bytes, at);
      // Appended sessions follow each other with no pause.
      if (direction === 's') clock.restart();
      const time = clock.advance(seconds, micros, offset);
      if (direction !== 'o' && direction !== 'i') return;
      decoders[direction].pushPart(time, bytes, at + STAMP_BYTES, end, out);
      latest = time;
    },
    end(out) {
      for (const decoder of Object.values(decoders)) decoder.end(clock.time, out);
      if (clock.time > latest) out.push(Event.blank(clock.time));
    },
  };
  const header = context.header({}, { timestamp: plausibleDate(stampAt(source.head, 0).seconds) });
  return { header, batches: readRecords(source, reader, context.damage) };
}

async function* writeBsd({ header, batches }: Recording): AsyncGenerator<Chunk> {
  const records = (events: readonly Event[]): Buffer =>
    joinRecords(events, STAMP_BYTES, (view, at, { time, code }, length) => {
      view.setBigUint64(at, BigInt(length), true);
      view.setBigUint64(at + 8, BigInt((header.timestamp ?? 0) + Math.floor(time / SECOND)), true);
      view.setUint32(at + 16, time % SECOND, true);
      view.setUint32(at + 20, code.charCodeAt(0), true);
    });
  let latest: Micros = 0;
  yield records([Event.of(0, 's', '')]);
  for await (const batch of batches) {
    latest = batch.at(-1)?.time ?? latest;
    yield records(batch.filter((event) => event.text !== ''));
  }
  yield records([Event.of(latest, 'e', '')]);
}

export const bsd: FileFormat = {
  binary: true,
  detect: isBsd,
  certainty: 'certain',
  read: readBsd,
  lacks: 'srx',
  writer: { capacity: () => ({ codes: 'oi', bytes: true, sizeless: true }), write: oneFile(writeBsd) },
  append: { by: 'session' },
};
