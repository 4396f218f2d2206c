// The files that a recorder writes. They are written in place, event by event, so that they are there whatever ends it.
import {
  accessSync,
  constants,
  existsSync,
  fchmodSync,
  fstatSync,
  ftruncateSync,
  lstatSync,
  openSync,
  rmSync,
  statSync,
} from 'node:fs';
import { Socket } from 'node:net';
import { dirname } from 'node:path';
import { onEveryExit } from '../../cli/exit.js';
import { warn } from '../../cli/messages.js';
import { outputFormat, standardSink } from '../../cli/output.js';
import { isStandardOutput, isTerminal, STDERR, STDOUT } from '../../cli/standard-streams.js';
import { warnUnused } from '../../cli/unused-options.js';
import { UsageError } from '../../cli/usage.js';
import { checkAddition, type Continuation, contentOf, prepareAppend } from '../../formats/append.js';
import { createDirectory } from '../../formats/directory.js';
import { encodeParts } from '../../formats/encode.js';
import { checkRecordingName } from '../../formats/file-kinds.js';
import { checkSideFiles, filesOf } from '../../formats/save.js';
import { isAdvanced, type ScriptFiles } from '../../formats/script/file-set.js';
import { type Format, type LoadedFormat, loadFormat } from '../../formats/table.js';
import { wantsGzip } from '../../io/compression/suffix.js';
import { compressing, descriptorSink, onFile, pourParts, type Sink, streamSink } from '../../io/sink.js';
import { SpoolingSink } from '../../io/spooling-sink.js';
import { TermpipeError } from '../../stream/errors.js';
import type { Filter, Recording } from '../../stream/recording.js';
import type { Micros } from '../../stream/time.js';

export interface FileValues {
  readonly file?: string;
  readonly output?: string;
  readonly to?: Format;
  readonly overwrite?: boolean;
  /** Undefined for a command that has no such option. */
  readonly append?: boolean;
  readonly force?: boolean;
  readonly stdin?: boolean;
  readonly bsd?: boolean;
  readonly 'log-in'?: string;
  readonly 'log-out'?: string;
  readonly 'log-io'?: string;
  readonly 'log-timing'?: string;
  readonly timing?: string;
  readonly 'logging-format'?: 'classic' | 'advanced';
  readonly title?: string;
  readonly 'idle-time-limit'?: Micros;
  readonly env?: readonly string[];
}

export interface Destination {
  /** The main file, or `-`. */
  readonly path: string;
  /** Whether the user did not choose that name. */
  readonly unnamed: boolean;
  readonly format: Format;
  readonly withInput: boolean;
  /** Whether the recording takes standard output. */
  readonly piped: boolean;
  /** `limit` sees the events in the form in which they are stored. */
  write(recording: Recording, limit?: Filter): Promise<void>;
}

interface Plan extends Pick<Destination, 'path' | 'unnamed' | 'withInput'> {
  readonly format: LoadedFormat;
  readonly script?: ScriptFiles;
  /** Whether script(1)'s options named the files, which no other format has. */
  readonly asLogs?: boolean;
}

async function plan(values: FileValues): Promise<Plan> {
  const { file, output, to, 'log-io': both, 'logging-format': loggingFormat } = values;
  const named = [file, output, values['log-out'], both].filter((name) => name !== undefined);
  if (named.length > 1) throw new UsageError('two output files were given');
  const timing = values['log-timing'] ?? values.timing;
  const input = both ?? values['log-in'];
  const withInput = input !== undefined || values.stdin === true || values.bsd === true;
  if ([timing, input, values['log-out'], loggingFormat].every((value) => value === undefined)) {
    const unnamed = isStandardOutput(named[0]) && isTerminal(STDOUT);
    const format = await loadFormat(values.bsd ? 'bsd' : outputFormat({ output: named[0], to }));
    const path = unnamed ? (format.writer?.defaultName ?? 'typescript') : (named[0] ?? '-');
    return { path, unnamed, format, withInput, script: format.scriptFiles && withInput ? { input: path } : undefined };
  }
  const format = await loadFormat(to ?? 'script');
  if (values.bsd === true || !format.scriptFiles)
    throw new UsageError("script's log options write only its own format");
  const unnamed = named.length === 0 && input === undefined;
  const log = unnamed ? 'typescript' : named[0];
  const script = { output: log, input: input ?? (withInput ? log : undefined), timing, loggingFormat };
  isAdvanced(script);
  return { path: log ?? input ?? '-', unnamed, format, withInput, script, asLogs: true };
}

function warnOfUnused(
  values: FileValues,
  { path, unnamed, format, script }: Plan,
  continued: Format | undefined,
): void {
  const hasFile = namedAmong(filesOf(path, script)).length > 0;
  warnUnused(values, [
    [!hasFile, ['overwrite', 'append'], 'without a file'],
    [values.append === true, ['overwrite'], 'with --append'],
    [!unnamed, ['force'], 'except on the default name'],
    [values.bsd === true && values.to !== 'bsd', ['to'], 'with --bsd'],
    [values['log-timing'] !== undefined, ['timing'], 'with --log-timing'],
    [values['log-io'] !== undefined, ['log-in'], 'with --log-io'],
    [script?.timing === undefined, ['logging-format'], 'without a timing file'],
    [
      continued !== undefined && continued !== format.name,
      ['to', 'bsd'],
      `on a file that goes on as ${continued ?? ''}`,
    ],
    [continued !== undefined, ['title', 'idle-time-limit', 'env'], 'on a file that has its header'],
    [!format.writer?.keepsEnv, ['env'], `on ${format.name}, which has no place for it`],
  ]);
}

function check(path: string, unnamed: boolean, { overwrite, append, force }: FileValues): void {
  const link = unnamed ? lstatSync(path, { throwIfNoEntry: false }) : undefined;
  const isLink = link !== undefined && (link.isSymbolicLink() || (link.isFile() && link.nlink > 1));
  if (isLink && !force)
    throw new TermpipeError(`${path}: the default name is a link; name a file, or use it anyway with --force`);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) throw new TermpipeError(`${path}: is a directory; choose another name`);
  if (stats?.isFile() && !isLink && !overwrite && !append) {
    const ways = append === undefined ? '--overwrite' : '--overwrite or --append';
    throw new TermpipeError(`${path}: the file exists; choose another name, or use ${ways}`);
  }
}

/** Opens all the files or none, and only then empties them. */
function openAll(paths: readonly string[], append: boolean, isSecret: (path: string) => boolean): Map<string, number> {
  const fresh = paths.filter((path) => !lstatSync(path, { throwIfNoEntry: false }));
  try {
    const opened = new Map(
      paths.map((path) => [path, onFile(path, () => openSync(path, 'a', isSecret(path) ? 0o600 : 0o666))]),
    );
    const regular = [...opened.values()].filter((fd) => fstatSync(fd).isFile());
    if (new Set(regular.map((fd) => `${fstatSync(fd).dev} ${fstatSync(fd).ino}`)).size < regular.length) {
      throw new TermpipeError('two of the names are one file; give each its own');
    }
    for (const fd of append ? [] : regular) ftruncateSync(fd);
    return opened;
  } catch (error) {
    for (const path of fresh.filter((name) => existsSync(name))) rmSync(path);
    throw error;
  }
}

function liveSink(path: string, fd: number | undefined, secret: boolean): Sink {
  if (fd === undefined) return isStandardOutput(path) ? standardSink() : descriptorSink('stderr', STDERR);
  const stats = fstatSync(fd);
  if (secret && stats.isFile()) fchmodSync(fd, stats.mode & 0o700);
  if (!stats.isFIFO()) return descriptorSink(path, fd);
  const pipe = new Socket({ fd, readable: false });
  return { ...streamSink(path, pipe), close: () => void pipe.destroy() };
}

function checkNewDirectory(path: string, format: Format): void {
  if (path === '-' || existsSync(path)) throw new TermpipeError(`a ${format} is a directory; give it a new name`);
}

function directoryWriter(path: string, format: Format): Destination['write'] {
  checkNewDirectory(path, format);
  const fill = createDirectory(path);
  return (recording, lastFilter) => fill(encodeParts(recording, path, { format, warn, live: true, lastFilter }));
}

const namedAmong = (files: readonly string[]): string[] =>
  files.filter((name) => !/^(-|\/dev\/std(out|err))$/.test(name));

/** Refuses what `openDestination` would, but touches nothing, for a command that may yet fail in another way. */
export async function checkDestination(values: FileValues): Promise<void> {
  const { path, script, format, unnamed } = await plan(values);
  if (format.directory) checkNewDirectory(path, format.name);
  for (const file of namedAmong(format.directory ? [path] : filesOf(path, script))) {
    wantsGzip(file);
    onFile(file, () => check(file, unnamed && file === path, values));
    onFile(file, () => accessSync(existsSync(file) ? file : dirname(file), constants.W_OK));
  }
}

/** Makes the files ready to be added to. A recording goes on in its own format, or is refused. */
async function prepareFiles(files: readonly string[], planned: Plan): Promise<Continuation | undefined> {
  const { path, format, script, asLogs } = planned;
  if (!asLogs && files.includes(path)) {
    const content = await contentOf(path);
    const takesText = format.terminalText && (content === 'raw' || content === format.name);
    if (content !== 'timing' && !takesText) return content && prepareAppend(path, onEveryExit, warn);
  }
  for (const file of files) await checkAddition(file, file === script?.timing ? 'timing' : 'log');
  return undefined;
}

/** Opens the files, after checking them all. With `spools`, a reader who stalls does not hold the writer up. */
export async function openDestination(values: FileValues, spools: boolean): Promise<Destination> {
  const { script, ...planned } = await plan(values);
  const { path, withInput } = planned;
  const wasAskedFor = values.to !== undefined || script !== undefined || values.bsd === true;
  const doubts: string[] = [];
  const doubt = (message: string): void => void doubts.push(message);
  if (!planned.unnamed) checkRecordingName(path, wasAskedFor ? planned.format : undefined, doubt);
  checkSideFiles(path, script, doubt);
  if (planned.format.directory) {
    for (const message of doubts) warn(message);
    const format = planned.format.name;
    warnOfUnused(values, planned, undefined);
    return { ...planned, format, piped: false, write: directoryWriter(path, format) };
  }
  const files = filesOf(path, script);
  const named = namedAmong(files);
  for (const file of named) {
    wantsGzip(file);
    onFile(file, () => check(file, planned.unnamed && file === path, values));
  }
  // This may change the old file, so every refusal comes before it.
  const continuation = values.append ? await prepareFiles(named, { ...planned, script }) : undefined;
  // A file that goes on keeps its format, whatever its name and the options say.
  for (const message of continuation ? [] : doubts) warn(message);
  warnOfUnused(values, { ...planned, script }, continuation?.format);
  const format = continuation?.format ?? planned.format.name;
  const isSecret = (file: string): boolean => withInput && (script ? file === script.input : true);
  const opened = openAll(named, values.append === true, isSecret);
  const sinks = new Map<string, Sink>();
  let fail: (error: unknown) => void = () => undefined;
  for (const file of files) {
    const sink = await compressing(file, () => onFile(file, () => liveSink(file, opened.get(file), isSecret(file))));
    const isFile = !isStandardOutput(file) && statSync(file).isFile();
    sinks.set(file, spools && !isFile ? new SpoolingSink(sink, (error) => fail(error)) : sink);
  }
  const options = { format, script, warn, live: true };
  const write: Destination['write'] = async (session, limit) => {
    const recording = (await limit?.(session)) ?? session;
    const parts = continuation?.encode(recording, options) ?? encodeParts(recording, path, options);
    await new Promise<void>((done, reject) => {
      fail = reject;
      pourParts(parts, sinks).then(done, reject);
    });
  };
  return { ...planned, format, piped: files.some(isStandardOutput), write };
}
