// Finds the recordings in a directory and those below it.
import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { ByteSource } from '../io/byte-source.js';
import { decoded } from '../io/compression/decode.js';
import { readPath } from '../io/file-chunks.js';
import { Damage } from '../stream/damage.js';
import { errorCode, fileError, TermpipeError } from '../stream/errors.js';
import { EVENT_LINE } from './asciicast/first-bytes.js';
import { detect } from './detect.js';
import { kindFor } from './file-kinds.js';
import { isAdvancedTiming } from './script/timing-file.js';
import { formatFor, loadAllFormats } from './table.js';

const HEAD_BYTES = 16 * 1024;

const COMPRESSED = /\.(gz|bz2|xz|zst|zip)$/i;

/** The line in which an advanced timing file names one of its logs. */
const LOG_ENTRY = /^H \S+ (?:OUT|IN)PUT_LOG (.+)$/gm;

interface Verdict {
  readonly isRecording: boolean;
  /** The names of the files beside it that are read with it. */
  readonly parts?: readonly string[];
}

/** Any JSON object is detected as a cast, and a project's folders are full of others. */
const hasCastKeys = (text: string): boolean =>
  /"stdout"\s*:\s*\[\s*\[/.test(text) ||
  (/"version"\s*:\s*"?[123]"?\s*[,}]/.test(text) && (/"(width|cols)"\s*:/.test(text) || EVENT_LINE.test(text)));

async function judgeContent(source: ByteSource, named: boolean): Promise<Verdict> {
  await source.fill(HEAD_BYTES);
  const head = source.head.subarray(0, HEAD_BYTES);
  const text = head.toString();
  const format = await detect(source);
  // A typescript may lack its start line, but what crossed a terminal has returns or escapes, which plain text lacks.
  if (!format) return { isRecording: named && (text === '' || /[\r\x1b]/.test(text) || EVENT_LINE.test(text)) };
  if (format.json) return { isRecording: named || hasCastKeys(text) };
  if (!format.scriptFiles || !isAdvancedTiming(head)) return { isRecording: true };
  const parts = [...text.matchAll(LOG_ENTRY)].map(([, name = '']) => basename(name));
  return { isRecording: parts.length > 0, parts };
}

/** A file that is too damaged to tell counts by its name. So does one that cannot be read: opening it says why. */
async function judge(path: string): Promise<Verdict> {
  const name = path.replace(COMPRESSED, '');
  const named = formatFor(name) !== undefined && kindFor(name) !== 'json';
  let source: ByteSource | undefined;
  try {
    source = await decoded(readPath(path), new Damage(path, false, () => undefined));
    return await judgeContent(source, named);
  } catch (error) {
    if (!(error instanceof TermpipeError)) throw error;
    return { isRecording: named || errorCode(error.cause) !== undefined };
  } finally {
    await source?.close();
  }
}

/** One file with a fitting name is not enough: git keeps an `index` too. */
const isOneRecording = async (path: string, names: readonly string[]): Promise<boolean> =>
  (await loadAllFormats()).some(
    (format) =>
      format.directory && format.detect(path) && names.filter((name) => format.ownFiles?.test(name)).length > 1,
  );

/** Whether a file or a directory is one recording. */
export async function isRecording(path: string): Promise<boolean> {
  if (leadsToFile(path)) return (await judge(path)).isRecording;
  try {
    return await isOneRecording(path, readdirSync(path));
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return false;
  }
}

function leadsToFile(link: string): boolean {
  try {
    return statSync(link).isFile();
  } catch {
    return false;
  }
}

/**
 * Yields each recording's path in the order of the names, and an error for each directory that cannot be read. Links to
 * directories are not followed, so none can loop. `pause` is awaited before each file is looked at.
 */
export async function* walk(directory: string, pause?: () => Promise<void>): AsyncGenerator<string | TermpipeError> {
  let entries;
  try {
    entries = readdirSync(directory, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    yield fileError(directory, error);
    return;
  }
  const names = entries.map(({ name }) => name);
  if (await isOneRecording(directory, names)) {
    yield directory;
    return;
  }
  const recordings = new Set<string>();
  const parts = new Set<string>();
  // A file named `-` must not be taken for standard input.
  const pathOf = (name: string): string => join(directory, name).replace(/^-$/, './-');
  for (const entry of entries) {
    await pause?.();
    if (!entry.isFile() && !(entry.isSymbolicLink() && leadsToFile(pathOf(entry.name)))) continue;
    const verdict = await judge(pathOf(entry.name));
    if (verdict.isRecording) recordings.add(entry.name);
    for (const part of verdict.parts ?? []) parts.add(part);
  }
  for (const entry of entries) {
    const { name } = entry;
    const isPart = parts.has(name) || parts.has(name.replace(COMPRESSED, ''));
    if (entry.isDirectory()) yield* walk(pathOf(name), pause);
    else if (recordings.has(name) && !isPart) yield pathOf(name);
  }
}
