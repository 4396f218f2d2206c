// Runs a program with a recording's input.
import { TermpipeError } from '../stream/errors.js';
import type { Header } from '../stream/header.js';
import { shellLine } from '../stream/program.js';
import type { Recording } from '../stream/recording.js';
import { check } from './check.js';
import { type ReplayOptions, Run } from './run.js';
import { Statuses } from './statuses.js';
import { type NamedRecording, stepsOf } from './steps.js';

export { DEFAULT_TIMEOUT, type ReplayOptions } from './run.js';

const withProgram = (header: Header, { program }: ReplayOptions): Header =>
  program.length === 0
    ? header
    : { ...header, command: shellLine(program), termpipe: { ...header.termpipe, start: program } };

/** Returns whether the program did as it did in the recording. */
export async function checkReplay(recording: NamedRecording, options: ReplayOptions): Promise<boolean> {
  const steps = await stepsOf(recording);
  if (steps.every(({ event, output }) => !event && output === ''))
    throw new TermpipeError(`${recording.name}: it holds no output, input or exit status, so there is nothing to test`);
  const statuses = new Statuses(steps);
  const run = new Run(withProgram(recording.header, options), steps, options, statuses.launch);
  return check(run, statuses).finally(() => run.close());
}

/** The recording of a new run with the same input. */
export async function rerecord(recording: NamedRecording, options: ReplayOptions): Promise<Recording> {
  const { retake } = await import('./retake.js');
  return retake(withProgram(recording.header, options), await stepsOf(recording), options);
}
