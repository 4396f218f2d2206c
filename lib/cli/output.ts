import { fstatSync } from 'node:fs';
import { saveRecording } from '../formats/save.js';
import type { ScriptFiles } from '../formats/script/file-set.js';
import { type Format, formatFor, loadFormat, STREAM_FORMAT } from '../formats/table.js';
import { checkName, checkRecordingName, type FileKind, kindFor } from '../formats/file-kinds.js';
import { type Commit, compressing, descriptorSink, openFileSink, pour, type Sink, streamSink } from '../io/sink.js';
import { OutputClosed, TermpipeError } from '../stream/errors.js';
import type { Chunks, Recording } from '../stream/recording.js';
import { currentStep } from './chain/step.js';
import { option } from './command.js';
import { onEveryExit } from './exit.js';
import { warn } from './messages.js';
import { isStandardOutput, isTerminal, linkOn, STDOUT } from './standard-streams.js';
import { fileName } from './value-parsers.js';

export const outputOptions = {
  output: option('FILE', fileName, 'write FILE instead of standard output', 'o'),
};

export function standardSink(): Sink {
  const link = linkOn(STDOUT);
  if (link) return link;
  // Node's own stream ignores a short write to a file, which would hide a full disk.
  const stats = fstatSync(STDOUT);
  const direct = stats.isFile() || (stats.isCharacterDevice() && !isTerminal(STDOUT));
  return direct ? descriptorSink('stdout', STDOUT) : streamSink('stdout', process.stdout);
}

/** In a chain, a finished file waits until every step has succeeded. */
export function commitInTurn(): Commit | undefined {
  const commits = currentStep()?.chain.commits;
  return commits && ((putInPlace) => void commits.push(putInPlace));
}

export const openSink = (path: string | undefined): Sink =>
  isStandardOutput(path) ? standardSink() : openFileSink(path, onEveryExit, commitInTurn());

/** Writes to a file, compressed if its name says so, or to standard output. */
export async function writeOutput(chunks: Chunks, path: string | undefined): Promise<void> {
  await pour(chunks, await compressing(path, () => openSink(path)));
}

/** Checks, before any work, that the output can take this kind of file. */
export function checkOutput(path: string | undefined, kind: FileKind): void {
  checkName(path, kind, warn);
  if (kind === 'gif' || kind === 'png') refuseTerminal(path, `a ${kind.toUpperCase()}`);
  if (kind === 'video') refuseTerminal(path, 'a video');
}

function refuseTerminal(path: string | undefined, what: string): void {
  if (isStandardOutput(path) && isTerminal(STDOUT))
    throw new TermpipeError(`${what} is binary and would upset the terminal; write it to a file with -o`);
}

/** A listing is JSON if `--json` or the output's name says so. */
export const listingKind = ({ json, output }: { readonly json: boolean; readonly output?: string }): FileKind =>
  json || kindFor(output) === 'json' ? 'json' : 'text';

export interface OutputValues {
  readonly output?: string;
  readonly to?: Format;
  readonly strict?: boolean;
  readonly script?: ScriptFiles;
}

/** The format that was asked for, or that the file name implies, or else the stream's. */
export const outputFormat = ({ output, to }: OutputValues): Format => to ?? formatFor(output ?? '') ?? STREAM_FORMAT;

/** Refuses a name that `writeRecording` would. */
export async function checkRecordingOutput({ output = '-', to }: OutputValues): Promise<void> {
  checkRecordingName(output, to && (await loadFormat(to)), warn);
}

export async function writeRecording(recording: Recording, values: OutputValues, tell = warn): Promise<void> {
  const { output = '-', to, strict, script } = values;
  const format = outputFormat(values);
  const link = isStandardOutput(output) ? linkOn(STDOUT) : undefined;
  if (link && format === STREAM_FORMAT && !strict && !script) return link.writeRecording(recording);
  if ((await loadFormat(format)).binary) refuseTerminal(output, format);
  await saveRecording(recording, output, {
    format: to,
    strict,
    script,
    warn: tell,
    guard: onEveryExit,
    open: openSink,
    commit: commitInTurn(),
  });
}

/** For output that only explains an exit status, which must stand even if nobody reads on. */
export function unlessClosed(error: unknown): void {
  if (!(error instanceof OutputClosed)) throw error;
}
