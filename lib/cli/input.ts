import { fstatSync } from 'node:fs';
import { type Input, type ReadOptions, readRecording } from '../formats/open.js';
import { FORMATS } from '../formats/table.js';
import type { Follow } from '../io/file-chunks.js';
import { Spool } from '../io/spool.js';
import { TermpipeError } from '../stream/errors.js';
import { MAX_COLS, MAX_ROWS } from '../stream/limits.js';
import { parseSize } from '../stream/size.js';
import { finalOutput } from './chain/step.js';
import { type Argument, flag, once, option, optionalOperand, text, type Values } from './command.js';
import { rideOutHangUp } from './exit.js';
import { warn } from './messages.js';
import { withProgress } from './progress.js';
import { openSource, type Source } from './source.js';
import { endsAtTerminal, isPipe, isStandardOutput, isTerminal, STDIN, STDOUT } from './standard-streams.js';
import { warnUnused } from './unused-options.js';
import { UsageError } from './usage.js';
import { fileName, oneOf, wholeNumber } from './value-parsers.js';

const common = <T>(argument: Argument<T>): Argument<T> => ({ ...argument, common: true });

/** How a recording is read. */
export const readOptions = {
  input: once(option('FILE', fileName, 'read FILE instead of standard input', 'i')),
  from: common(option('FORMAT', oneOf(FORMATS), `one of ${FORMATS.join(', ')}; by default detected`)),
  timing: common(option('FILE', fileName, "a typescript's timing file")),
  'log-in': common(option('FILE', fileName, 'its log of input')),
  'log-io': common(option('FILE', fileName, 'its log of both input and output')),
  'tlog-rec': common(option('ID', text, 'the one recording to read from a tlog file')),
  encoding: common(option('NAME', text, 'the character set, such as cp437, latin1 or shift_jis')),
  geometry: common(option('COLSxROWS', parseSize, "the size, instead of the recording's own or a guess")),
  cols: common(option('N', wholeNumber(1, MAX_COLS), 'the width alone')),
  rows: common(option('N', wholeNumber(1, MAX_ROWS), 'the height alone')),
  lenient: common(flag('skip damaged lines with a warning')),
};

export const inputOptions = {
  ...readOptions,
  file: optionalOperand('FILE', fileName, 'the recording; by default standard input'),
};

export type InputValues = Partial<Values<typeof inputOptions>> & { readonly output?: string };

export interface InputRules extends Pick<
  ReadOptions,
  'raw' | 'shown' | 'defaultSize' | 'timingIfFits' | 'scriptLines' | 'wholeReads' | 'warn'
> {
  readonly follow?: Follow;
  /** The command writes nothing to a terminal, and so need not wait for a recorder. */
  readonly atOnce?: boolean;
}

/** The one file that the command line names, or `-`. */
export function inputPath({ input, file, timing, 'log-io': log }: InputValues): string {
  if (input !== undefined && file !== undefined) throw new UsageError('two inputs were given');
  return input ?? file ?? log ?? (timing !== undefined && isTerminal(STDIN) ? timing : '-');
}

/** Under a recorder that holds our terminal, reads the whole recording and waits for the recorder to end. */
async function afterRecorder(recording: Input): Promise<Input> {
  const { findHolder } = await import('../pty/hold.js');
  const holder = await findHolder(STDOUT);
  if (!holder) return recording;
  const spool = await Spool.of(recording.batches);
  await holder.released;
  return { ...recording, batches: spool.drain() };
}

function refuseOwnOutput({ name, stats }: Source): void {
  const stdout = fstatSync(STDOUT);
  if (stats.isFile() && stats.dev === stdout.dev && stats.ino === stdout.ino) {
    throw new TermpipeError(`${name}: the input is also the output; to edit a file in place, use -o`);
  }
}

/** The log of input, if the timing counts nothing else. Standard input is then not waited for. */
async function soleInputLog({ timing, 'log-in': log }: InputValues, rules: InputRules): Promise<string | undefined> {
  if (timing === undefined || log === undefined || rules.timingIfFits) return undefined;
  const { timesOnlyInput } = await import('../formats/script/timed-reader.js');
  return (await timesOnlyInput(timing)) ? log : undefined;
}

/** Opens one recording, from a file or from standard input for `-`. */
export async function openRecording(named: string, values: InputValues, rules: InputRules = {}): Promise<Input> {
  const path = named === '-' ? ((await soleInputLog(values, rules)) ?? named) : named;
  if (path === '-' && isTerminal(STDIN)) throw new UsageError('no input: name a file or pipe a recording in');
  const source = await openSource(path, rules.follow);
  const toStandardOutput = isStandardOutput(values.output);
  if (isStandardOutput(finalOutput(values.output))) refuseOwnOutput(source);
  // A closed terminal ends the recorder that feeds the pipe. What it had recorded must still reach its file.
  if (isPipe(source.stats) && !source.link && !endsAtTerminal(values.output)) rideOutHangUp();
  const chunks = rules.atOnce || source.link ? source.chunks : await withProgress(source, finalOutput(values.output));
  warnUnused(
    values,
    [[values.cols !== undefined && values.rows !== undefined, ['geometry'], 'with --cols and --rows']],
    rules.warn,
  );
  const { from, lenient, encoding, timing, geometry, cols = geometry?.cols, rows = geometry?.rows } = values;
  const onDisk = source.name !== 'stdin' && (source.stats.isFile() || source.stats.isDirectory());
  const recording = await readRecording(chunks, {
    ...{
      raw: rules.raw,
      shown: rules.shown,
      defaultSize: rules.defaultSize,
      timingIfFits: rules.timingIfFits,
      scriptLines: rules.scriptLines,
      wholeReads: rules.wholeReads,
    },
    ...{ from, lenient, encoding, timing, logIn: values['log-in'], logIo: values['log-io'], size: { cols, rows } },
    tlogRec: values['tlog-rec'],
    name: source.name,
    handOver: source.link?.handOver,
    path: onDisk && !rules.follow && !path.startsWith('/dev/') ? path : undefined,
    live: rules.follow !== undefined || !source.stats.isFile(),
    warn: rules.warn ?? warn,
  });
  // A recorder takes hold before it writes its header, so by now we can tell.
  return !rules.atOnce && toStandardOutput && !source.stats.isFile() && isTerminal(STDOUT)
    ? afterRecorder(recording)
    : recording;
}

export const openInput = (values: InputValues, rules?: InputRules): Promise<Input> =>
  openRecording(inputPath(values), values, rules);
