// The files that a recorder writes. They are written in place, event by event, so that they are there whatever ends it.
import {
  accessSync,
  appendFileSync,
  constants,
  existsSync,
  fchmodSync,
  fstatSync,
  ftruncateSync,
  lstatSync,
  mkdirSync,
  openSync,
  rmSync,
  statSync,
} from 'node:fs';
import { Socket } from 'node:net';
import { dirname, join } from 'node:path';
import { onEveryExit } from '../../cli/exit.js';
import { warn } from '../../cli/messages.js';
import { outputFormat, standardSink } from '../../cli/output.js';
import { isStandardOutput, isTerminal, STDERR, STDOUT } from '../../cli/standard-streams.js';
import { warnUnused } from '../../cli/unused-options.js';
import { UsageError } from '../../cli/usage.js';
import { prepareAppend } from '../../formats/append.js';
import { encodeParts } from '../../formats/encode.js';
import { filesOf } from '../../formats/save.js';
import { isAdvanced, type ScriptFiles } from '../../formats/script/writer.js';
import type { Format } from '../../formats/table.js';
import { checkRecordingName, wantsGzip } from '../../io/file-kinds.js';
import { compressing, descriptorSink, onFile, pourParts, type Sink, streamSink } from '../../io/sink.js';
import { SpoolingSink } from '../../io/spooling-sink.js';
import { TermpipeError } from '../../stream/errors.js';
import type { Recording } from '../../stream/recording.js';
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
  write(recording: Recording): Promise<void>;
}

type Plan = Pick<Destination, 'path' | 'unnamed' | 'format' | 'withInput'> & { readonly script?: ScriptFiles };

function plan(values: FileValues): Plan {
  const { file, output, to, 'log-io': both, 'logging-format': loggingFormat } = values;
  const named = [file, output, values['log-out'], both].filter((name) => name !== undefined);
  if (named.length > 1) throw new UsageError('two output files were given');
  const timing = values['log-timing'] ?? values.timing;
  const input = both ?? values['log-in'];
  const withInput = input !== undefined || values.stdin === true || values.bsd === true;
  if ([timing, input, values['log-out'], loggingFormat].every((value) => value === undefined)) {
    const unnamed = isStandardOutput(named[0]) && isTerminal(STDOUT);
    const format = values.bsd ? 'bsd' : outputFormat({ output: named[0], to });
    const path = unnamed ? (['v2', 'v3'].includes(format) ? 'typescript.cast' : 'typescript') : (named[0] ?? '-');
    return { path, unnamed, format, withInput, script: format === 'script' && withInput ? { input: path } : undefined };
  }
  if (values.bsd === true || (to ?? 'script') !== 'script')
    throw new UsageError("script's log options write only its own format");
  const unnamed = named.length === 0 && input === undefined;
  const log = unnamed ? 'typescript' : named[0];
  const script = { output: log, input: input ?? (withInput ? log : undefined), timing, loggingFormat };
  isAdvanced(script);
  return { path: log ?? input ?? '-', unnamed, format: 'script', withInput, script };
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
    [continued !== undefined && continued !== format, ['to', 'bsd'], `on a file that goes on as ${continued ?? ''}`],
    [continued !== undefined, ['title', 'idle-time-limit', 'env'], 'on a file that has its header'],
    [['ttyrec', 'bsd', 'textcast', 'raw'].includes(format), ['env'], `on ${format}, which has no place for it`],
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

function checkTextcast(path: string): void {
  if (path === '-' || existsSync(path)) throw new TermpipeError('a textcast is a directory; give it a new name');
}

function textcastWriter(path: string): Destination['write'] {
  checkTextcast(path);
  onFile(path, () => mkdirSync(path));
  return async (recording) => {
    for await (const { file, data } of encodeParts(recording, path, { format: 'textcast', warn, live: true })) {
      onFile(path, () => appendFileSync(join(path, file), data));
    }
  };
}

const namedAmong = (files: readonly string[]): string[] =>
  files.filter((name) => !/^(-|\/dev\/std(out|err))$/.test(name));

/** Refuses what `openDestination` would, but touches nothing, for a command that may yet fail in another way. */
export function checkDestination(values: FileValues): void {
  const { path, script, format, unnamed } = plan(values);
  if (format === 'textcast') checkTextcast(path);
  for (const file of namedAmong(format === 'textcast' ? [path] : filesOf(path, script))) {
    wantsGzip(file);
    onFile(file, () => check(file, unnamed && file === path, values));
    onFile(file, () => accessSync(existsSync(file) ? file : dirname(file), constants.W_OK));
  }
}

/** Opens the files, after checking them all. With `spools`, a reader who stalls does not hold the writer up. */
export async function openDestination(values: FileValues, spools: boolean): Promise<Destination> {
  const { script, ...planned } = plan(values);
  const { path, withInput } = planned;
  checkRecordingName(path, values.to ?? (script || values.bsd ? planned.format : undefined), warn);
  if (planned.format === 'textcast') {
    warnOfUnused(values, planned, undefined);
    return { ...planned, piped: false, write: textcastWriter(path) };
  }
  const files = filesOf(path, script);
  const named = namedAmong(files);
  for (const file of named) {
    wantsGzip(file);
    onFile(file, () => check(file, planned.unnamed && file === path, values));
  }
  const continues = values.append === true && path !== '-' && planned.format !== 'script' && planned.format !== 'raw';
  const continuation = continues ? await prepareAppend(path, onEveryExit, warn) : undefined;
  warnOfUnused(values, { ...planned, script }, continuation?.format);
  const format = continuation?.format ?? planned.format;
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
  const write = (recording: Recording): Promise<void> =>
    new Promise((done, reject) => {
      fail = reject;
      const parts = continuation?.encode(recording, options) ?? encodeParts(recording, path, options);
      pourParts(parts, sinks).then(done, reject);
    });
  return { ...planned, format, piped: files.some(isStandardOutput), write };
}
