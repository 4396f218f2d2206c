// ttyrec: frames of seconds, microseconds and length (32 bits each, little-endian), then that much output.
// ovh-ttyrec keeps bits 32 to 43 of the seconds above the 20 bits of microseconds.
import { isBinary } from '../io/binary-detection.js';
import type { ByteSource } from '../io/byte-source.js';
import type { Damage } from '../stream/damage.js';
import { Event } from '../stream/event.js';
import { sizeOf } from '../stream/header.js';
import { MAX_COLS, MAX_ROWS } from '../stream/limits.js';
import { type Chunk, drain, type Recording } from '../stream/recording.js';
import { formatSize, parseSize, type Size } from '../stream/size.js';
import { type Micros, SECOND } from '../stream/time.js';
import type { EventDecoder } from '../stream/utf8.js';
import { joinRecords, readRecords, type RecordReader } from './binary-records.js';
import { type FileFormat, oneFile, type Resume } from './definition.js';
import { type Capacity, fit } from './losses.js';
import { plausibleDate, type ReaderContext, StampClock } from './reader-context.js';

const STAMP_BYTES = 12;
const MICROS_RANGE = 2 ** 20;
const WORD_RANGE = 2 ** 32;

/** termrec says that a file is UTF-8, and gives each size, in frames of their own. */
const UTF8_HINT = '\x1b%G';
const HINTS = /^(?:\x1b%[G8@])?(?:\x1b\[8;(\d{1,9});(\d{1,9})t)?/;
const MAX_HINT_BYTES = 32;

const sizeHint = ({ cols, rows }: Size): string => `\x1b[8;${rows};${cols}t`;

const microsAt = (bytes: Buffer, at: number): number => bytes.readUInt32LE(at + 4) % MICROS_RANGE;

const secondsAt = (bytes: Buffer, at: number): number =>
  bytes.readUInt32LE(at) + Math.floor(bytes.readUInt32LE(at + 4) / MICROS_RANGE) * WORD_RANGE;

const lengthAt = (bytes: Buffer, at: number): number =>
  microsAt(bytes, at) < SECOND ? bytes.readUInt32LE(at + 8) : NaN;

/** The format has no magic number, so this looks for a chain of stamps, or one stamp before text. */
function isTtyrec(head: Buffer): boolean {
  let at = 0;
  let frames = 0;
  let payload = 0;
  for (; at + STAMP_BYTES <= head.length; frames++) {
    const length = lengthAt(head, at);
    if (!(length < 2 ** 24) || head[at + 7] !== 0) return false;
    const start = at + STAMP_BYTES;
    at = start + length;
    const text = head.subarray(start, at);
    if (payload === 0 && text.length > 0 && !text.includes(0) && !isBinary(text)) return true;
    payload += length;
  }
  return frames > 0 && (payload > 0 ? frames > 1 || at === head.length : at === head.length && secondsAt(head, 0) > 0);
}

class TtyrecReader implements RecordReader {
  readonly stampBytes = STAMP_BYTES;
  readonly length = lengthAt;
  private readonly clock: StampClock;
  private readonly decoder: EventDecoder;

  constructor(
    private readonly context: ReaderContext,
    private size: string,
  ) {
    this.clock = new StampClock(context.damage);
    this.decoder = context.decoder('o');
  }

  record(bytes: Buffer, at: number, end: number, offset: number, out: Event[]): void {
    const time = this.clock.advance(secondsAt(bytes, at), microsAt(bytes, at), offset);
    const start = at + STAMP_BYTES;
    if (end - start <= MAX_HINT_BYTES && bytes[start] === 0x1b && (offset === 0 || bytes[end - 1] === 0x74)) {
      const [hints = '', rows, cols] = HINTS.exec(bytes.toString('latin1', start, end)) ?? [];
      // A program can ask for any size. One that no terminal has is just output.
      const possible = Number(cols) > 0 && Number(cols) <= MAX_COLS && Number(rows) > 0 && Number(rows) <= MAX_ROWS;
      if (hints.length === end - start && (offset === 0 || possible)) {
        const size = { cols: Number(cols), rows: Number(rows) };
        if (offset === 0) return;
        out.push(formatSize(size) === this.size ? Event.blank(time) : Event.resize(time, size));
        this.size = formatSize(size);
        return;
      }
    }
    this.decoder.pushPart(time, bytes, start, end, out);
  }

  end(out: Event[]): void {
    this.decoder.end(this.clock.time, out);
  }
}

async function readTtyrec(source: ByteSource, context: ReaderContext): Promise<Recording> {
  if (!(await source.fill(STAMP_BYTES))) throw context.damage.error(undefined, 'too short for a ttyrec file');
  const end = STAMP_BYTES + Math.min(lengthAt(source.head, 0) || 0, MAX_HINT_BYTES);
  await source.fill(end);
  const [, rows = 0, cols = 0] = HINTS.exec(source.head.toString('latin1', STAMP_BYTES, end)) ?? [];
  const header = context.header(
    { cols: Number(cols), rows: Number(rows) },
    { timestamp: plausibleDate(secondsAt(source.head, 0)) },
  );
  const stated = context.unstated.cols ? '' : formatSize(sizeOf(header));
  return { header, batches: readRecords(source, new TtyrecReader(context, stated), context.damage) };
}

interface Stamp {
  readonly seconds: number;
  readonly micros: Micros;
}

/** `start` is the first stamp. */
async function* writeTtyrec(
  { header, batches }: Recording,
  start: Stamp = { seconds: header.timestamp ?? 0, micros: 0 },
): AsyncGenerator<Chunk> {
  const frames = (events: readonly Event[]): Buffer =>
    joinRecords(events, STAMP_BYTES, (view, at, event, length) => {
      const time = start.micros + event.time;
      const whole = Math.floor(time / SECOND);
      const seconds = start.seconds + whole;
      view.setUint32(at, seconds, true);
      view.setUint32(at + 4, time - whole * SECOND + Math.floor(seconds / WORD_RANGE) * MICROS_RANGE, true);
      view.setUint32(at + 8, length, true);
    });
  let hint = sizeHint(sizeOf(header));
  yield frames([Event.of(0, 'o', UTF8_HINT + hint)]);
  const asFrame = (event: Event): Event => {
    if (event.code === 'r') hint = sizeHint(parseSize(event.text));
    // ttyplay takes an empty frame for an error, so a bare pause repeats the size.
    return event.code === 'r' || event.text === '' ? Event.of(event.time, 'o', hint) : event;
  };
  for await (const batch of batches) yield frames(batch.map(asFrame));
}

const CAPACITY: Capacity = { codes: 'or', bytes: true };

/** Stamps are points in time, so a new session starts at the last one. Today's date would be a pause until today. */
async function resume(old: ByteSource, damage: Damage): Promise<Resume> {
  let last: Stamp | undefined;
  const reader: RecordReader = {
    stampBytes: STAMP_BYTES,
    length: lengthAt,
    record(bytes, at) {
      last = { seconds: secondsAt(bytes, at), micros: microsAt(bytes, at) };
    },
    end: () => undefined,
  };
  await drain({ batches: readRecords(old, reader, damage) });
  return (session, report) => writeTtyrec(fit(session, 'ttyrec', CAPACITY, report), last);
}

export const ttyrec: FileFormat = {
  binary: true,
  detect: isTtyrec,
  certainty: 'likely',
  read: readTtyrec,
  lacks: 'ix',
  writer: { capacity: () => CAPACITY, write: oneFile(writeTtyrec) },
  append: { by: 'session', resume },
};
