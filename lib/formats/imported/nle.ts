// ttyrec2 and ttyrec3 of the NetHack Learning Environment: a ttyrec whose stamps end in a channel byte.
import type { ByteSource } from '../../io/byte-source.js';
import type { Recording } from '../../stream/recording.js';
import { SECOND } from '../../stream/time.js';
import { readRecords, type RecordReader } from '../binary-records.js';
import type { FileFormat } from '../definition.js';
import { plausibleDate, type ReaderContext, StampClock } from '../reader-context.js';

const TTYREC_STAMP_BYTES = 12;
const STAMP_BYTES = 13;

/** By channel: output, a key, the score. */
const FIXED_LENGTHS = [undefined, 1, 4];

const ttyrecLength = (bytes: Buffer, at: number): number =>
  bytes.readUInt32LE(at + 4) < SECOND ? bytes.readUInt32LE(at + 8) : NaN;

function lengthAt(bytes: Buffer, at: number): number {
  const length = ttyrecLength(bytes, at);
  const channel = bytes.readUInt8(at + TTYREC_STAMP_BYTES);
  return channel === 0 || FIXED_LENGTHS[channel] === length ? length : NaN;
}

/** How many stamps follow each other from the start. Ending exactly with the input counts as one more. */
function chainLength(head: Buffer, stampBytes: number, length: typeof lengthAt): number {
  let count = 0;
  let at = 0;
  for (; at + stampBytes <= head.length; count++) {
    if (!(length(head, at) < 2 ** 24)) return count;
    at += stampBytes + length(head, at);
  }
  return count + Number(at === head.length);
}

const isNle = (head: Buffer): boolean =>
  head.some((byte) => byte !== 0) &&
  chainLength(head, STAMP_BYTES, lengthAt) > Math.max(1, chainLength(head, TTYREC_STAMP_BYTES, ttyrecLength)) &&
  head.readUInt32LE(8) > 0;

async function readNle(source: ByteSource, context: ReaderContext): Promise<Recording> {
  if (!(await source.fill(STAMP_BYTES))) throw context.damage.error(undefined, 'too short for an NLE ttyrec file');
  const clock = new StampClock(context.damage);
  // The score has no place in a terminal.
  const decoders = [context.decoder('o'), context.decoder('i')];
  const reader: RecordReader = {
    stampBytes: STAMP_BYTES,
    length: lengthAt,
    record(bytes, at, end, offset, out) {
      const time = clock.advance(bytes.readUInt32LE(at), bytes.readUInt32LE(at + 4), offset);
      decoders[bytes.readUInt8(at + TTYREC_STAMP_BYTES)]?.pushPart(time, bytes, at + STAMP_BYTES, end, out);
    },
    end(out) {
      for (const decoder of decoders) decoder.end(clock.time, out);
    },
  };
  const header = context.header({}, { timestamp: plausibleDate(source.head.readUInt32LE(0)) });
  return { header, batches: readRecords(source, reader, context.damage) };
}

export const nle: FileFormat = { binary: true, detect: isNle, certainty: 'certain', read: readNle, lacks: 'srx' };
