// Makes a recording on disk ready to be continued.
import { appendFileSync, closeSync, fstatSync, ftruncateSync, openSync, readSync, statSync } from 'node:fs';
import { ByteSource } from '../io/byte-source.js';
import { decoded } from '../io/compression/decode.js';
import { readPath } from '../io/file-chunks.js';
import { wantsGzip } from '../io/compression/suffix.js';
import { type Guard, onFile } from '../io/sink.js';
import { Damage, NotARecording } from '../stream/damage.js';
import { TermpipeError, type Warn } from '../stream/errors.js';
import { Event } from '../stream/event.js';
import { reportLeftOut, withoutExit } from '../stream/exit-status.js';
import { sizeOf, withoutDuration } from '../stream/header.js';
import { MIB } from '../stream/limits.js';
import { LF } from '../stream/line-splitting.js';
import { type Batch, type Part, type Recording, runStep, sizeAfter } from '../stream/recording.js';
import { sameSize, type Size } from '../stream/size.js';
import type { Micros } from '../stream/time.js';
import { encodeParts, type WriteOptions } from './encode.js';
import { type Input, readRecording } from './open.js';
import { saveRecording } from './save.js';
import { isAdvancedTiming, isClassicTiming } from './script/timing-file.js';
import { isTypescript } from './script/typescript.js';
import { type Format, loadFormat } from './table.js';

/** What to write to the end of the file. */
export interface Continuation {
  readonly format: Format;
  /** The parts for a new session. */
  encode(session: Recording, options: WriteOptions): AsyncIterable<Part>;
}

const SAMPLE_BYTES = 16;

/** Reads the bytes before `end`, at most `count` of them. */
function bytesBefore(fd: number, end: number, count: number): Buffer {
  const bytes = Buffer.alloc(Math.min(count, end));
  readSync(fd, bytes, 0, bytes.length, end - bytes.length);
  return bytes;
}

/** More than the line of an exit status takes. */
const EXIT_LINE_BYTES = 100;

/** Whether the last line is an exit status, and not a comment or a cut-off event after it. */
function endsInExit(path: string): boolean {
  const fd = openSync(path, 'r');
  try {
    const tail = bytesBefore(fd, fstatSync(fd).size, EXIT_LINE_BYTES).toString('latin1');
    return /\n\[[\d. ]+, *"x", *"?\d+"? *\]\s*$/.test(tail);
  } finally {
    closeSync(fd);
  }
}

/** Drops the last line, or else makes sure that it is ended. */
function mendLastLine(path: string, drop: boolean): void {
  const fd = openSync(path, 'r+');
  try {
    let end = fstatSync(fd).size;
    if (!drop && bytesBefore(fd, end, 1)[0] !== LF) appendFileSync(path, '\n');
    for (let inLine = false; drop && end > 0; end -= Math.min(end, MIB)) {
      const text = bytesBefore(fd, end, MIB).toString('latin1');
      const last: number = (inLine ? text : text.trimEnd()).lastIndexOf('\n');
      inLine = true;
      if (last >= 0) return ftruncateSync(fd, end - text.length + last + 1);
    }
  } finally {
    closeSync(fd);
  }
}

/** Whether the file's bytes are its content, with no compression or UTF-16 in between. */
async function isPlain(path: string): Promise<boolean> {
  const stored = new ByteSource(readPath(path));
  const content = await decoded(readPath(path), new Damage(path, false, () => undefined));
  try {
    await content.fill(SAMPLE_BYTES);
    return await stored.startsWith(content.head.subarray(0, SAMPLE_BYTES));
  } finally {
    await stored.close();
    await content.close();
  }
}

/** What a file holds: a recording in some format, a typescript's timing, or anything else, which counts as raw. */
export type Content = Format | 'timing';

/** More than is needed to tell a timing file. */
const HEAD_BYTES = 4096;

/** Judges a file by its start. Undefined if it holds nothing. */
export async function contentOf(path: string): Promise<Content | undefined> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  const source = await decoded(readPath(path), new Damage(path, false, () => undefined));
  try {
    await source.fill(HEAD_BYTES);
    const head = source.head.subarray(0, HEAD_BYTES);
    if (head.length === 0) return undefined;
    if (isClassicTiming(head) || (isAdvancedTiming(head) && !isTypescript(head))) return 'timing';
    return (await readRecording(source, { name: path })).format;
  } catch (error) {
    if (error instanceof NotARecording) return 'raw';
    throw error;
  } finally {
    await source.close();
  }
}

const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);

/** Refuses a file that is not stored as its name implies, which is how new bytes would be. */
async function checkStorage(path: string): Promise<void> {
  const stored = new ByteSource(readPath(path));
  try {
    if (await (wantsGzip(path) ? stored.startsWith(GZIP_MAGIC) : isPlain(path))) return;
  } finally {
    await stored.close();
  }
  throw new TermpipeError(`${path}: it is not compressed as its name implies, so nothing can be added; rename it`);
}

/** Refuses a file that the lines of a log or of timing would damage, as they are added with no more reading. */
export async function checkAddition(path: string, role: 'log' | 'timing'): Promise<void> {
  const content = await contentOf(path);
  if (content === undefined) return;
  const fits = content === 'timing' ? role === 'timing' : role === 'log' && (await loadFormat(content)).terminalText;
  if (fits) return checkStorage(path);
  const held = content === 'timing' ? 'timing' : content === 'raw' ? 'no timing' : `a recording as ${content}`;
  throw new TermpipeError(
    `${path}: it holds ${held}, and adding a ${role === 'log' ? 'log' : "log's timing"} would damage it; choose another name`,
  );
}

/** Reads the file through, and mends its end. Undefined if there is nothing to continue. */
export async function prepareAppend(path: string, guard: Guard, warn: Warn): Promise<Continuation | undefined> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size === 0) return undefined;
  const found = { cutOff: false };
  const onCutOff = (): void => {
    found.cutOff = true;
  };
  const read = (tell?: Warn): Promise<Input> => readRecording(readPath(path), { name: path, warn: tell, onCutOff });
  const { header, format, batches } = await read(warn).catch((error: unknown) => {
    if (!(error instanceof NotARecording)) throw error;
    throw new NotARecording(error.problem, 'choose another name, or add to it with --to raw');
  });
  const { append } = await loadFormat(format);
  if (!append) throw new TermpipeError(`${path}: a ${format} file holds one run; choose another name`);
  if (append.by === 'rewriting') {
    const encode = await append.reopen(path, { header, batches }, guard);
    if (found.cutOff) warn(`${path}: the cut-off end is removed`);
    return { format, encode };
  }
  let length: Micros = 0;
  let size: Size = sizeOf(header);
  const exits: Event[] = [];
  for await (const batch of runStep(
    batches,
    withoutExit((exit) => exits.push(exit)),
  )) {
    length = batch.at(-1)?.time ?? length;
    size = sizeAfter(batch, size);
  }
  const isCast = append.by === 'events';
  // A cast ends with its exit status, so the old one makes way. A typescript keeps one for each session.
  const exit = isCast ? exits[0] : undefined;
  // New bytes go on as the file's name implies, so old ones that are stored in any other way are written again.
  const plain = !wantsGzip(path) && (await isPlain(path));
  const inPlace = isCast && plain && header.duration === undefined && (!exit || onFile(path, () => endsInExit(path)));
  if (found.cutOff) warn(`${path}: the cut-off end is removed`);
  if (exit) reportLeftOut(exit, (message) => warn(`${path}: ${message}`));
  if (inPlace) onFile(path, () => mendLastLine(path, found.cutOff || exit !== undefined));
  else if (found.cutOff || isCast || !plain) {
    const old = (await read()).batches;
    const kept = exit
      ? runStep(
          old,
          withoutExit(() => undefined),
        )
      : old;
    await saveRecording({ header: withoutDuration(header), batches: kept }, path, { format, guard });
  }
  const damage = new Damage(path, false, () => undefined);
  const resumed = isCast ? undefined : await append.resume?.(await decoded(readPath(path), damage), damage);
  return {
    format,
    async *encode(session, options) {
      if (resumed) {
        for await (const data of resumed(session, options)) yield { file: path, data };
        return;
      }
      if (!isCast) {
        yield* encodeParts(session, path, options);
        return;
      }
      // A relative time counts from the last event that the file holds.
      const offset = (exit?.time ?? length) - (append.relative ? length : 0);
      async function* later(): AsyncGenerator<Batch> {
        if (!sameSize(size, sizeOf(session.header))) yield [Event.resize(offset, sizeOf(session.header))];
        for await (const batch of session.batches) yield batch.map((event) => event.at(event.time + offset));
      }
      const parts = encodeParts({ header, batches: later() }, path, options);
      await parts.next(); // The file has its header.
      yield* parts;
    },
  };
}
