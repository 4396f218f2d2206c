import type { ByteSource } from '../../io/byte-source.js';
import { type Damage, NotARecording } from '../../stream/damage.js';
import { explain } from '../../stream/errors.js';
import { cleanHeader, isRecord } from '../../stream/header.js';
import { BracketScanner, parseJson } from '../../stream/json.js';
import { MAX_DOCUMENT_BYTES, MIB } from '../../stream/limits.js';
import { LF } from '../../stream/line-splitting.js';
import { type Opening, readEvents } from '../../stream/reader.js';
import type { Recording } from '../../stream/recording.js';
import { fromSeconds } from '../../stream/time.js';
import { decodeLossless } from '../../stream/utf8.js';
import type { ReaderContext } from '../reader-context.js';
import { readV1 } from './v1.js';
import { fromV3Header } from './v3.js';

export type Version = 'v1' | 'v2' | 'v3';

const AS_TEXT = 'read it as text with --from raw';

function countLines(text: string): number {
  let count = 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Takes the first JSON object from the source: a header, or the whole of a v1 recording. */
async function takeObject(source: ByteSource, damage: Damage): Promise<{ text: string; whole: boolean }> {
  const scanner = new BracketScanner();
  const parts: Buffer[] = [];
  for (let length = 0; await source.fill(1);) {
    const end = scanner.scan(source.head);
    const part = source.take(end < 0 ? undefined : end);
    parts.push(part);
    length += part.length;
    if (length > MAX_DOCUMENT_BYTES) {
      throw damage.error(
        undefined,
        `the first JSON object is larger than the limit of ${MAX_DOCUMENT_BYTES / MIB} MiB`,
      );
    }
    if (end >= 0) return { text: decodeLossless(Buffer.concat(parts)), whole: true };
    // A header that breaks off would otherwise swallow the events of a live stream without a word.
    if (parts.length === 1 && part.includes(LF) && /^[^\n]*"version": ?[23][^\n]*\n\[\d/.test(part.toString())) break;
  }
  // A v1 recording that is cut off still has its frames up to the last whole one.
  return { text: `${decodeLossless(Buffer.concat(parts).subarray(0, scanner.lastNestedEnd))}]}`, whole: false };
}

function open(fields: Record<string, unknown>, damage: Damage): Opening {
  const version = Number(fields.version);
  if (version !== 2 && version !== 3) {
    const found = 'version' in fields ? `version ${JSON.stringify(fields.version).slice(0, 20)}` : 'no version';
    throw new NotARecording(`the header has ${found}`, `give asciicast version 1, 2 or 3, or ${AS_TEXT}`);
  }
  const header = cleanHeader(version === 3 ? fromV3Header(fields) : fields, (message) => {
    damage.notice(undefined, message);
  });
  if (version === 3 || typeof fields.time !== 'number') return { header, relative: version === 3 };
  const warpgate = { time: fromSeconds(fields.time), hasSize: fields.width !== 0 || fields.height !== 0 };
  // What we write is no longer in the dialect.
  if (warpgate.time === 0) delete header.time;
  return { header, relative: false, warpgate: Number.isSafeInteger(warpgate.time) ? warpgate : undefined };
}

/** Reads asciicast of any version. */
export async function readAsciicast(
  source: ByteSource,
  context: ReaderContext,
): Promise<Recording & { format: Version }> {
  const { damage } = context;
  const { text, whole } = await takeObject(source, damage);
  const fields = parseJson(text);
  const isV1 = isRecord(fields) && (Number(fields.version) === 1 || (!('version' in fields) && 'stdout' in fields));
  if (!isRecord(fields) || !(whole || isV1)) {
    throw damage.error(1, `the header is ${whole ? 'not valid JSON' : 'cut off'}; mend it, or ${AS_TEXT}`);
  }
  context.noteSize(Number(fields.version) === 3 ? fromV3Header(fields) : fields);
  try {
    if (isV1) {
      if (!whole) damage.cutOff();
      if (!text.isWellFormed()) damage.notUtf8();
      return { ...readV1(fields, !text.isWellFormed(), damage), format: 'v1' };
    }
    const opening = open(fields, damage);
    const line = countLines(text);
    const rest = context.options.handOver?.();
    const batches = readEvents({ opening, line, chunks: source, rest, damage, open: (later) => open(later, damage) });
    return { header: opening.header, batches, format: opening.relative ? 'v3' : 'v2' };
  } catch (error) {
    if (error instanceof NotARecording) throw new NotARecording(`${damage.name}:1: ${error.problem}`, error.advice);
    throw damage.error(1, `${explain(error)}; if it is no cast, ${AS_TEXT}`);
  }
}
