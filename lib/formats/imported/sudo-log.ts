// A sudo I/O log: a directory with a file for each stream, and `timing`, whose lines are `TYPE DELAY REST`.
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { ByteSource } from '../../io/byte-source.js';
import { gunzipped } from '../../io/compression/decode.js';
import { Damage } from '../../stream/damage.js';
import { TermpipeError } from '../../stream/errors.js';
import { timeOf } from '../../stream/event-value.js';
import { Event } from '../../stream/event.js';
import { EVENT_TOO_LARGE, MAX_EVENT_BYTES } from '../../stream/limits.js';
import type { Batch, Recording } from '../../stream/recording.js';
import { checkedSize } from '../../stream/size.js';
import { type Micros, parseDecimal } from '../../stream/time.js';
import type { EventDecoder } from '../../stream/utf8.js';
import type { DirectoryFormat } from '../definition.js';
import type { ReaderContext } from '../reader-context.js';
import { readEntries, Unfinished } from './entries.js';
import { openLogFile, readDetails } from './sudo-details.js';

/** The file of each type of line. sudo 1.8.7 wrote 6 for the terminal's output. */
const FILES = ['stdin', 'stdout', 'stderr', 'ttyin', 'ttyout', undefined, 'ttyout'];
const RESIZE = '5';
const SIGNAL = '7';

const GZIP = Buffer.of(0x1f, 0x8b, 0x08);
const BATCH_BYTES = 128 * 1024;
const NOT_TIMING = 'this is not a timing line like "4 0.250000000 12"';

type Entry = { time: Micros } & ({ file: string; count: number } | { event: Event | undefined });

const hasTiming = (folder: string): boolean => existsSync(join(folder, 'timing'));

async function* readTiming(folder: string, rules: Damage): AsyncGenerator<Entry[]> {
  const path = join(folder, 'timing');
  if (!hasTiming(folder)) return;
  const damage = rules.of(path);
  const source = openLogFile(path);
  let seconds = 0;
  yield* readEntries((await source.startsWith(GZIP)) ? gunzipped(source, damage) : source, damage, (text): Entry => {
    const [, type = '', delay = '', rest = ''] = /^([0-7]) +(\S+) +(.+)$/.exec(text) ?? [];
    const form = type === RESIZE ? /^\d+ +\d+$/ : type === SIGNAL ? /^\w+$/ : /^\d+$/;
    const pause = parseDecimal(delay);
    if (pause === undefined || !form.test(rest)) throw new Unfinished(NOT_TIMING);
    // Delays are summed before they are rounded, so that rounding does not accumulate.
    const time = timeOf(seconds + pause);
    seconds += pause;
    if (type === SIGNAL) return { time, event: Event.of(time, 'm', `signal ${rest}`) };
    const [count = 0, cols = 0] = rest.split(/ +/).map(Number);
    const file = FILES[Number(type)];
    if (file === undefined)
      return { time, event: count + cols > 0 ? Event.resize(time, checkedSize(cols, count)) : undefined };
    if (count > MAX_EVENT_BYTES) throw new TermpipeError(EVENT_TOO_LARGE);
    return { time, file, count };
  });
}

/** `sudo tar cz` leaves gzip data in a log that is not compressed. Then the file is just as long as the timing says. */
async function isCompressed(folder: string, file: string, source: ByteSource): Promise<boolean> {
  if (!(await source.startsWith(GZIP))) return false;
  if (!hasTiming(folder)) return true;
  const timing = openLogFile(join(folder, 'timing'));
  const allAre = await timing.startsWith(GZIP);
  await timing.close();
  if (allAre) return true;
  let total = 0;
  for await (const entries of readTiming(folder, new Damage(folder, true, () => undefined)))
    for (const entry of entries) if ('file' in entry && entry.file === file) total += entry.count;
  return total !== statSync(join(folder, file)).size;
}

/** One of the log's files of data. */
class Stream {
  private readonly decoder: EventDecoder;
  private afterReturn = false;

  private constructor(
    private readonly file: string,
    readonly source: ByteSource,
    context: ReaderContext,
  ) {
    this.decoder = context.decoder(file.endsWith('in') ? 'i' : 'o');
  }

  static async open(folder: string, file: string, context: ReaderContext): Promise<Stream | undefined> {
    const path = join(folder, file);
    if (!existsSync(path)) return undefined;
    const source = openLogFile(path);
    const compressed = await isCompressed(folder, file, source);
    return new Stream(file, compressed ? gunzipped(source, context.damage.of(path)) : source, context);
  }

  /** Makes events of the next `count` bytes, or of as many as are at hand. */
  take(time: Micros, count: number, out: Event[]): void {
    const bytes = this.source.take(count);
    if (bytes.length === 0) return;
    this.decoder.push(time, this.file === 'stdout' || this.file === 'stderr' ? this.withReturns(bytes) : bytes, out);
  }

  end(time: Micros, out: Event[]): void {
    this.decoder.end(time, out);
  }

  /** What went to a pipe crossed no terminal, which would have put CR before each LF. */
  private withReturns(bytes: Buffer): Buffer {
    const text = bytes.toString('latin1');
    const hasReturn = this.afterReturn && text.startsWith('\n');
    this.afterReturn = text.endsWith('\r');
    return Buffer.from(text.replace(/\r?\n/g, '\r\n'), 'latin1').subarray(Number(hasReturn));
  }
}

async function* readBatches(folder: string, context: ReaderContext, status?: number): AsyncGenerator<Batch> {
  const { damage } = context;
  const streams = new Map<string, Stream>();
  let time: Micros = 0;
  const batch: Event[] = [];
  try {
    for (const file of new Set(FILES)) {
      const stream = file && (await Stream.open(folder, file, context));
      if (stream) streams.set(file, stream);
    }
    for await (const entries of readTiming(folder, damage)) {
      let bytes = 0;
      for (const entry of entries) {
        time = entry.time;
        if ('event' in entry) {
          if (entry.event) batch.push(entry.event);
          continue;
        }
        const { file, count } = entry;
        const stream = streams.get(file);
        if (!stream) damage.noticeOnce(undefined, `the file ${file} is missing; the rest is kept`);
        else if (stream.source.head.length < count && !(await stream.source.fill(count))) damage.cutOff(file);
        stream?.take(time, count, batch);
        bytes += count;
        if (bytes < BATCH_BYTES) continue;
        yield batch.splice(0);
        bytes = 0;
      }
      if (batch.length > 0) yield batch.splice(0);
    }
    const timed = hasTiming(folder);
    if (!timed)
      damage.notice(undefined, 'the file timing is missing; the streams are read one after another, at time 0');
    for (const [file, stream] of streams) {
      while (await stream.source.fill(1)) {
        if (timed) damage.noticeOnce(undefined, `${file} goes on beyond the timing; the rest of it comes at the end`);
        stream.take(time, Infinity, batch);
        yield batch.splice(0);
      }
      stream.end(time, batch);
    }
    if (status !== undefined) batch.push(Event.of(time, 'x', String(status)));
    if (batch.length > 0) yield batch;
  } finally {
    for (const { source } of streams.values()) await source.close();
  }
}

async function readSudoLog(folder: string, context: ReaderContext): Promise<Recording> {
  const { size, fields, status } = await readDetails(folder, context.damage);
  return { header: context.header(size, fields), batches: readBatches(folder, context, status) };
}

function isSudoLog(folder: string): boolean {
  const has = (file: string): boolean => existsSync(join(folder, file));
  if (!has('timing')) return has('ttyout') && (has('log.json') || has('log'));
  // script(1)'s files are often called `timing` and `log` too.
  return has('log.json') || (has('log') && FILES.some((file) => file !== undefined && has(file)));
}

export const sudoLog: DirectoryFormat = {
  directory: true,
  ownFiles: /^(?:timing|log|log\.json|tty(?:in|out)|std(?:in|out|err))$/,
  detect: isSudoLog,
  read: readSudoLog,
  lacks: 'x',
};
