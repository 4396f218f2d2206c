// Binary formats that are a run of records, each a fixed stamp and a payload.
import type { ByteSource } from '../io/byte-source.js';
import type { Damage } from '../stream/damage.js';
import type { Event } from '../stream/event.js';
import { EVENT_TOO_LARGE, MAX_EVENT_BYTES } from '../stream/limits.js';
import type { Batch } from '../stream/recording.js';

export interface RecordReader {
  readonly stampBytes: number;
  /** The payload's length, or NaN if this is no stamp. */
  length(bytes: Buffer, at: number): number;
  /** Takes the record at `at`, whose payload ends at `end`. `offset` is its place in the input. */
  record(bytes: Buffer, at: number, end: number, offset: number, out: Event[]): void;
  end(out: Event[]): void;
}

export async function* readRecords(source: ByteSource, reader: RecordReader, damage: Damage): AsyncGenerator<Batch> {
  let offset = 0;
  let batch: Event[] = [];
  /** Reads the whole records at hand. Returns how many bytes the next needs, or else what is wrong with it. */
  function readAtHand(): number | string {
    const bytes = source.head;
    for (let at = 0; ;) {
      const length = at + reader.stampBytes <= bytes.length ? reader.length(bytes, at) : 0;
      const end = at + reader.stampBytes + length;
      if (!(end <= bytes.length)) {
        offset += source.take(at).length;
        return length <= MAX_EVENT_BYTES ? end - at : length > 0 ? EVENT_TOO_LARGE : 'this is not a frame';
      }
      reader.record(bytes, at, end, offset + at, batch);
      at = end;
    }
  }
  try {
    for (;;) {
      const next = readAtHand();
      if (batch.length > 0) yield batch;
      batch = [];
      if (typeof next === 'string') {
        damage.broken(`byte ${offset}`, next);
        break;
      }
      if (await source.fill(next)) continue;
      if (source.head.length > 0) damage.cutOff(`byte ${offset}`);
      break;
    }
  } finally {
    await source.close();
  }
  reader.end(batch);
  if (batch.length > 0) yield batch;
}

/** Joins a batch's records in one buffer. `stamp` fills in the bytes before each payload. */
export function joinRecords(
  events: readonly Event[],
  stampBytes: number,
  stamp: (bytes: DataView, at: number, event: Event, length: number) => void,
): Buffer {
  const room = events.reduce((sum, event) => sum + stampBytes + (event.bytes?.length ?? event.text.length * 3), 0);
  const bytes = Buffer.allocUnsafe(room);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  for (const event of events) {
    const length = event.bytes?.copy(bytes, at + stampBytes) ?? bytes.write(event.text, at + stampBytes);
    stamp(view, at, event, length);
    at += stampBytes + length;
  }
  return bytes.subarray(0, at);
}
