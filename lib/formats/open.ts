import { statSync } from 'node:fs';
import type { ByteSource } from '../io/byte-source.js';
import { decoded } from '../io/compression/decode.js';
import { recode, withEncodingHint } from '../io/encoding.js';
import { withSize } from '../stream/header.js';
import type { Recording } from '../stream/recording.js';
import { startsAsCast } from './asciicast/first-bytes.js';
import { isJsonLog } from './asciicast/json-log.js';
import type { FileFormat } from './definition.js';
import { mendLineEnds } from './line-ends.js';
import { ReaderContext, type ReaderOptions } from './reader-context.js';
import type { Sized } from './size/missing-size.js';
import { type Format, loadAllFormats, type LoadedFormat, loadFormat, type Named, STREAM_FORMAT } from './table.js';

export interface ReadOptions extends ReaderOptions {
  /** The format; by default it is detected by content. */
  readonly from?: Format;
}

/** A recording that has been opened. */
export interface Input extends Sized {
  readonly name: string;
  readonly format: Format;
}

type Opened = Omit<Input, 'name'>;

const BYTE_ORDER_MARK = Buffer.from('\ufeff');

function checkIsFile(
  format: LoadedFormat | undefined,
  { damage }: ReaderContext,
): asserts format is Named<FileFormat<Format>> | undefined {
  if (format?.directory) throw damage.error(undefined, `a ${format.name} is a directory; name that`);
}

async function formatOf(source: ByteSource, context: ReaderContext, named?: LoadedFormat): Promise<LoadedFormat> {
  const { options, damage } = context;
  const { timing, timingIfFits } = options;
  // Which of a typescript's files this is shows only in its first bytes, which `detect` waits for.
  if (named && !named.scriptFiles) return named;
  if (!named && timing === undefined && startsAsCast(source.head) && !(await isJsonLog(source)))
    return loadFormat(STREAM_FORMAT);
  const { checkNotDamaged, checkRaw, detect } = await import('./detect.js');
  const found = await detect(source);
  if (named) return named;
  if (timing !== undefined && !timingIfFits) {
    if (found?.json && startsAsCast(source.head))
      throw damage.error(undefined, 'this is a cast, and --timing goes with a typescript');
    return loadFormat('script');
  }
  const isLog = found?.name === STREAM_FORMAT && (await isJsonLog(source));
  if (found && !isLog) return found;
  if (!isLog) checkNotDamaged(source, damage);
  await checkRaw(source, options.raw !== undefined, damage);
  return loadFormat('raw');
}

async function openDirectory(path: string, context: ReaderContext, named?: LoadedFormat): Promise<Opened> {
  const { damage } = context;
  if (named && !named.directory) damage.notice(undefined, '--from has no effect on a directory');
  context.noteUnreadFiles();
  const candidates = named?.directory
    ? [named]
    : (await loadAllFormats()).filter((format) => format.directory === true);
  const format = candidates.find(({ detect }) => detect(path));
  if (format) return { ...(await format.read(path, context)), format: format.name };
  const names = candidates.map(({ name }) => name).join(' or ');
  throw damage.error(
    undefined,
    `is a directory, and no ${names}; name a file, or one session's directory, such as sudo-io/00/00/01`,
  );
}

async function openFile(chunks: AsyncIterable<Buffer>, context: ReaderContext, named?: LoadedFormat): Promise<Opened> {
  const { options, damage } = context;
  checkIsFile(named, context);
  const source = await decoded(chunks, damage);
  if (!(await source.fill(1)) && options.timing === undefined) throw damage.error(undefined, 'the input is empty');
  const format = await formatOf(source, context, named);
  checkIsFile(format, context);
  if (format.byteOrderMark && (await source.startsWith(BYTE_ORDER_MARK))) source.take(BYTE_ORDER_MARK.length);
  if (!format.scriptFiles) context.noteUnreadFiles();
  const recording = await format.read(source, context);
  return { ...recording, format: recording.format ?? format.name };
}

/** The size is the user's, or the recording's own, or the user's default, or else what the content calls for. */
async function sized({ header, batches }: Recording, format: Format, context: ReaderContext): Promise<Sized> {
  const { options, unstated, damage } = context;
  const { size, defaultSize, path, live } = options;
  const cols = size?.cols ?? (unstated.cols ? defaultSize?.cols : header.width);
  const rows = size?.rows ?? (unstated.rows ? defaultSize?.rows : header.height);
  const recording = { header: withSize(header, { cols: cols ?? header.width, rows: rows ?? header.height }), batches };
  const missing = { cols: cols === undefined, rows: rows === undefined };
  // A file for running a program again means the default by leaving the size out.
  if (!(missing.cols || missing.rows) || (await loadFormat(format)).replays) return recording;
  const { withMissingSize } = await import('./size/missing-size.js');
  return withMissingSize(recording, missing, path !== undefined || live === false, damage);
}

/** Reads a recording in any supported format, which it detects by content. */
export async function readRecording(chunks: AsyncIterable<Buffer>, options: ReadOptions = {}): Promise<Input> {
  const encoding = /^utf-?8$/i.test(options.encoding ?? '') ? undefined : options.encoding;
  const context = new ReaderContext({ ...options, encoding });
  context.damage.encodingKnown = options.encoding !== undefined;
  const { path, from } = options;
  const named = from && (await loadFormat(from));
  const isDirectory = path !== undefined && statSync(path).isDirectory();
  const opened = await (isDirectory ? openDirectory(path, context, named) : openFile(chunks, context, named));
  const { header, format } = opened;
  if (options.tlogRec !== undefined && !(await loadFormat(format)).severalRecordings)
    context.damage.notice(undefined, '--tlog-rec has no effect, as this is not a file of tlog messages');
  const { json = false } = await loadFormat(format);
  let { batches } = opened;
  if (encoding !== undefined) batches = await recode(batches, encoding, json);
  else if (!json) batches = withEncodingHint(batches, context.damage);
  batches = mendLineEnds({ header, batches }, format === 'raw', context);
  const input = { name: context.damage.name, format, ...(await sized({ header, batches }, format, context)) };
  if (format !== 'raw' || from !== undefined || options.wholeReads) return input;
  const { lineByLine } = await import('./log-lines.js');
  return { ...input, batches: lineByLine(input.batches) };
}
