// Reads a plain log in whole lines. Each becomes a frame, so that no filter depends on how the log was read.
import type { ByteSource } from '../io/byte-source.js';
import type { Damage } from '../stream/damage.js';
import { Event } from '../stream/event.js';
import { LF } from '../stream/line-splitting.js';
import type { Batch } from '../stream/recording.js';
import { Wakeup } from '../stream/wakeup.js';
import type { ReaderContext } from './reader-context.js';

const BYTE_ORDER_MARK = Buffer.from('\ufeff');

const PUTTY_START = Buffer.from('=~=~=~=~=~=~=~=~=~=~=~= PuTTY log ');
/** PuTTY writes it again for each appended session, even in the middle of a line. */
const PUTTY_BANNER = /(?:=~){11}= PuTTY log [\d.]{10} [\d:]{8} (?:=~){11}=\r?\n$/;

/** A longer line is passed on in parts. */
const MAX_LINE_BYTES = 1024 * 1024;

/** A read of this size was cut by a buffer and not by its writer, so the rest of its line is on the way. */
const FULL_READ_BYTES = 4096;
const PATIENCE_MS = 100;

function linesOf<T>(length: number, feedFrom: (start: number) => number, cut: (start: number, end: number) => T): T[] {
  const lines: T[] = [];
  for (let start = 0, end; start < length; start = end) {
    end = feedFrom(start) + 1 || length;
    lines.push(cut(start, end));
  }
  return lines;
}

const byteLines = (bytes: Buffer): Buffer[] =>
  linesOf(
    bytes.length,
    (start) => bytes.indexOf(LF, start),
    (start, end) => bytes.subarray(start, end),
  );

function lineEvents({ time, code, text, bytes }: Event): Event[] {
  if (bytes) return byteLines(bytes).map((line) => Event.fromBytes(time, code, line));
  return linesOf(
    text.length,
    (start) => text.indexOf('\n', start),
    (start, end) => Event.of(time, code, text.slice(start, end)),
  );
}

/** Makes a frame of each line. It is the last step in reading a log, as the others are far quicker on whole reads. */
export async function* lineByLine(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
  for await (const batch of batches) yield ([] as Event[]).concat(...batch.map(lineEvents));
}

function withoutBanner(line: Buffer): Buffer {
  return line.includes(PUTTY_START) ? line.subarray(0, PUTTY_BANNER.exec(line.toString('latin1'))?.index) : line;
}

/** Whether more comes at once. */
async function growsSoon(source: ByteSource): Promise<boolean> {
  const timer = new Wakeup();
  const grew = await source.fill(source.head.length + 1, timer.wait(PATIENCE_MS));
  timer.wake();
  return grew;
}

/** Only the start of a file tells its format, and tlog's messages may come later. */
async function noteTlog(lines: Buffer, damage: Damage): Promise<void> {
  const { holdsTlog } = await import('./imported/index.js');
  if (holdsTlog(lines.toString('latin1')))
    damage.noticeOnce(
      undefined,
      'this holds tlog messages, and is read as plain text; add --from tlog for a syslog or for journalctl -o json --all',
    );
}

/** The lines of each read. On a live pipe an unfinished line, such as a prompt, is not held back. */
export async function* logLines(source: ByteSource, { options, damage }: ReaderContext): AsyncGenerator<Buffer> {
  const { live, path } = options;
  try {
    if (await source.startsWith(BYTE_ORDER_MARK)) source.take(BYTE_ORDER_MARK.length);
    const isPutty = await source.startsWith(PUTTY_START);
    const isFile = live === false || path !== undefined;
    let held = 0;
    while (await source.fill(1)) {
      const wasFull = source.head.length - held >= FULL_READ_BYTES;
      const whole = source.take(source.head.lastIndexOf(LF) + 1);
      if (whole.includes('out_txt')) await noteTlog(whole, damage);
      const lines = isPutty ? Buffer.concat(byteLines(whole).map(withoutBanner)) : whole;
      if (lines.length > 0) yield lines;
      held = source.head.length;
      if (held === 0) continue;
      const waits = isFile || (isPutty && /=~?$|=~=/.test(source.head.toString('latin1')));
      const grew =
        held < MAX_LINE_BYTES && (waits ? await source.fill(held + 1) : wasFull && (await growsSoon(source)));
      if (grew) continue;
      held = 0;
      yield source.take();
    }
  } finally {
    await source.close();
  }
}
