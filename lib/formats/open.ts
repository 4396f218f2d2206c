import { existsSync, statSync } from 'node:fs';
import type { ByteSource } from '../io/byte-source.js';
import { decoded } from '../io/compression/decode.js';
import { recode, withEncodingHint } from '../io/encoding.js';
import { withSize } from '../stream/header.js';
import type { Recording } from '../stream/recording.js';
import { readAsciicast } from './asciicast/reader.js';
import { ReaderContext, type ReadOptions } from './reader-context.js';
import type { Format } from './table.js';

/** A recording that has been opened. */
export interface Input extends Recording {
  readonly name: string;
  readonly format: Format;
}

type Opened = Omit<Input, 'name'>;

const BYTE_ORDER_MARK = Buffer.from('\ufeff');

const isCast = (format: string | undefined): boolean => format === 'v1' || format === 'v2' || format === 'v3';

/** Most input is a cast, and loads none of the other formats. A ttyrec stamp would have a NUL among these bytes. */
const startsAsCast = ({ head }: ByteSource): boolean =>
  /^\{[\t-~]{11}/.test(head.toString('latin1', 0, 12)) && head.includes('"version"');

async function kindOf(source: ByteSource, { options, damage }: ReaderContext): Promise<Format | 'timing'> {
  const { from, timing, timingIfFits } = options;
  if (from !== undefined && from !== 'script') return from;
  if (from === undefined && timing === undefined && startsAsCast(source)) return 'v2';
  const { checkRaw, detect } = await import('./detect.js');
  const found = await detect(source);
  if (found === 'timing') return found;
  if (from !== undefined) return from;
  if (timing !== undefined && !timingIfFits) {
    if (found === 'v2' && startsAsCast(source))
      throw damage.error(undefined, 'this is a cast, and --timing goes with a typescript');
    return 'script';
  }
  if (found === 'raw') checkRaw(source, options.raw !== undefined, damage);
  return found;
}

/** For input that is not a typescript with timing. */
function noteUnreadFiles({ options, damage }: ReaderContext): void {
  if (options.timingIfFits) return;
  const files = { timing: options.timing, 'log-in': options.logIn, 'log-io': options.logIo };
  for (const [name, file] of Object.entries(files)) {
    // A log of both directions may be the input itself.
    if (file === undefined || file === options.name) continue;
    damage.notice(undefined, `--${name} has no effect, as this is not a typescript with --timing`);
  }
}

async function open(chunks: AsyncIterable<Buffer>, context: ReaderContext): Promise<Opened> {
  const { options, damage } = context;
  const { path, from, timing } = options;
  if (path !== undefined && statSync(path).isDirectory()) {
    if (from !== undefined && from !== 'textcast') damage.notice(undefined, '--from has no effect on a directory');
    noteUnreadFiles(context);
    return { ...(await (await import('./textcast/textcast.js')).readTextcast(path, context)), format: 'textcast' };
  }
  if (from === 'textcast') throw damage.error(undefined, 'a textcast is a directory; name that');
  const source = await decoded(chunks, damage);
  if (!(await source.fill(1)) && timing === undefined) throw damage.error(undefined, 'the input is empty');
  const format = await kindOf(source, context);
  if ((isCast(format) || format === 'termdebug') && (await source.startsWith(BYTE_ORDER_MARK)))
    source.take(BYTE_ORDER_MARK.length);
  const timed = timing !== undefined && (!options.timingIfFits || existsSync(timing));
  if (format === 'timing' || (format === 'script' && timed)) {
    return {
      ...(await (await import('./script/timed-reader.js')).readScript(source, context, format === 'timing')),
      format: 'script',
    };
  }
  noteUnreadFiles(context);
  switch (format) {
    case 'script':
      return { ...(await (await import('./script/typescript.js')).readTypescript(source, context)), format };
    case 'ttyrec':
      return { ...(await (await import('./ttyrec.js')).readTtyrec(source, context)), format };
    case 'bsd':
      return { ...(await (await import('./bsd.js')).readBsd(source, context)), format };
    case 'termdebug':
      return { ...(await (await import('./termdebug/termdebug.js')).readTermdebug(source, context)), format };
    case 'raw':
      return { ...(await (await import('./raw.js')).readRaw(source, context)), format };
    default:
      return readAsciicast(source, context);
  }
}

/** Reads a recording in any supported format, which it detects by content. */
export async function readRecording(chunks: AsyncIterable<Buffer>, options: ReadOptions = {}): Promise<Input> {
  const encoding = /^utf-?8$/i.test(options.encoding ?? '') ? undefined : options.encoding;
  const context = new ReaderContext({ ...options, encoding });
  context.damage.encodingKnown = options.encoding !== undefined;
  const opened = await open(chunks, context);
  const { header, format } = opened;
  let { batches } = opened;
  if (encoding !== undefined) batches = await recode(batches, encoding, isCast(format));
  else if (!isCast(format)) batches = withEncodingHint(batches, context.damage);
  const size = { cols: options.size?.cols ?? header.width, rows: options.size?.rows ?? header.height };
  return { name: context.damage.name, format, header: withSize(header, size), batches };
}
