// Comparing and replaying, as the library offers them. Each is loaded when it is first called.
import type { Difference as FullDifference } from '../compare/difference.js';
import { aBoolean, aString, type Check, checked, fields, listOf } from '../stream/checks.js';
import type { Recording } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';
import { aDuration, aPattern, aRecording, type Duration } from './arguments.js';

export interface CompareOptions {
  /** Compare screens instead of bytes. */
  readonly visual?: boolean;
  /** Text that matches is ignored, on both sides. */
  readonly masks?: readonly RegExp[];
}

/** Where two runs first part. */
export interface Difference {
  /** One more than the number of inputs and resizes before it. */
  readonly step: number;
  readonly reason: string;
  /** The input that led there. */
  readonly keys: string;
  /** Both screens, with the cells that differ marked, as the commands print them. */
  readonly report: string;
}

const aMask: Check<RegExp> = (value) => {
  const { source, flags } = aPattern(value);
  return new RegExp(source, `${flags.replace(/[gy]/g, '')}g`);
};

const COMPARE_FIELDS = { visual: aBoolean, masks: listOf(aMask) };

async function summary(difference: FullDifference | undefined, recording: Recording): Promise<Difference | undefined> {
  if (!difference) return undefined;
  const { reportText } = await import('../compare/difference.js');
  const { step, reason, keys } = difference;
  return { step, reason, keys, report: reportText(nameOf(recording), difference, ['expected', 'actual'], false) };
}

const nameOf = (recording: Recording): string => ('name' in recording ? String(recording.name) : 'the recording');

/** The first difference between two recordings, if there is one. Timing is not compared. */
export async function compare(
  expected: Recording,
  actual: Recording,
  options: CompareOptions = {},
): Promise<Difference | undefined> {
  const { visual, masks = [] } = checked('options', options, fields<CompareOptions>(COMPARE_FIELDS));
  checked('expected', expected, aRecording);
  checked('actual', actual, aRecording);
  const { compareExactly, compareVisually } = await import('../compare/compare.js');
  return summary(await (visual ? compareVisually : compareExactly)(expected, actual, masks), actual);
}

export interface ReplayOptions extends CompareOptions {
  /** The program and its arguments; by default the recorded one. */
  readonly program?: readonly string[];
  /** How long to wait for the output of a step. */
  readonly timeout?: Duration;
  /** Keep the recorded delays. */
  readonly realTime?: boolean;
}

const replayOptions = fields<Omit<ReplayOptions, 'timeout'> & { timeout: Micros }>({
  ...COMPARE_FIELDS,
  program: listOf(aString),
  timeout: aDuration,
  realTime: aBoolean,
});

/** Runs a program with a recording's input. Returns the first difference from the recorded run, if there is one. */
export async function replay(recording: Recording, options: ReplayOptions = {}): Promise<Difference | undefined> {
  const { program = [], visual = false, masks = [], timeout, realTime } = checked('options', options, replayOptions);
  const { header, batches } = checked('recording', recording, aRecording);
  const { checkReplay, DEFAULT_TIMEOUT } = await import('../replay/replay.js');
  const { ReplayDisplay } = await import('../replay/display.js');
  const differences: FullDifference[] = [];
  await checkReplay(
    { header, batches, name: nameOf(recording) },
    {
      program,
      visual,
      masks,
      timeout: timeout ?? DEFAULT_TIMEOUT,
      delay: (recorded) => (realTime ? recorded : 0),
      onDifference: 'abort',
      report: (difference) => differences.push(difference),
      display: new ReplayDisplay(false, () => undefined),
      onExit: () => undefined,
    },
  );
  return summary(differences[0], recording);
}
