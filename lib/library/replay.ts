// Replay tests, as the library offers them. The work is loaded when it is first called for.
import type { Difference as FullDifference } from '../compare/difference.js';
import { compressing, openFileSink, pour } from '../io/sink.js';
import type { ReplayOptions as Settings } from '../replay/replay.js';
import {
  aBoolean,
  aFileName,
  anObject,
  aString,
  aWholeNumber,
  type Check,
  checked,
  fields,
  listOf,
  optional,
} from '../stream/checks.js';
import { quote, TermpipeError, type Warn } from '../stream/errors.js';
import type { Recording } from '../stream/recording.js';
import { type Micros, MILLISECOND } from '../stream/time.js';
import { aDuration, aRecording, aWarn, type Duration } from './arguments.js';
import { withCleanups } from './cleanups.js';
import { COMPARE_FIELDS, type CompareOptions, type Difference, nameOf, summary } from './compare.js';
import { readRecording } from './files.js';

export interface ReplayOptions extends CompareOptions {
  /** The program and its arguments; by default the recorded one. */
  readonly program?: readonly string[];
  /** Where it starts. */
  readonly cwd?: string;
  /** Variables to set, over recorded ones too. One that is undefined is taken away. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** How much longer than when recorded a step may take. */
  readonly timeout?: Duration;
  /** Keep the recorded delays. */
  readonly realTime?: boolean;
  /** Told of a locale or terminal type that this machine lacks. */
  readonly warn?: Warn;
}

export interface ReplayFilesOptions extends ReplayOptions {
  /** Start each program in the directory of its file. `cwd` then counts from there. */
  readonly beside?: boolean;
  /** How many tests run side by side. */
  readonly jobs?: number;
  /** Replace each file with the new run, instead of judging it. */
  readonly update?: boolean;
  /** A file for a report in JUnit's XML. */
  readonly junit?: string;
}

export interface ReplayResult {
  readonly file: string;
  readonly passed: boolean;
  readonly duration: Micros;
  readonly difference?: Difference;
  /** Why it could not be read, run or updated. */
  readonly error?: TermpipeError;
}

type Checked<Options> = Omit<Options, 'timeout'> & { timeout?: Micros };

const someVariables: Check<ReplayOptions['env']> = (value) =>
  Object.fromEntries(
    Object.entries(anObject(value)).map(([name, text]) => {
      if (!/^[^=\0]+$/.test(name)) throw new TermpipeError(`${quote(name)} is not the name of a variable`);
      return [name, checked(name, text, optional(aString))];
    }),
  );

const REPLAY_FIELDS = {
  ...COMPARE_FIELDS,
  program: listOf(aString),
  cwd: aFileName,
  env: someVariables,
  timeout: aDuration,
  realTime: aBoolean,
  warn: aWarn,
};

const filesOptions = fields<Checked<ReplayFilesOptions>>({
  ...REPLAY_FIELDS,
  beside: aBoolean,
  jobs: aWholeNumber(1),
  update: aBoolean,
  junit: aFileName,
});

/** Does some work with the settings that the options stand for, and leaves no program or temporary file behind. */
async function withSettings<T>(
  { program = [], visual = false, masks = [], env = {}, cwd, timeout, realTime, warn }: Checked<ReplayOptions>,
  work: (settings: Omit<Settings, 'report'>) => Promise<T>,
): Promise<T> {
  const { DEFAULT_TIMEOUT } = await import('../replay/replay.js');
  const { ReplayDisplay } = await import('../replay/display.js');
  return withCleanups((onExit) =>
    work({
      ...{ program, visual, masks, env, cwd, onExit },
      timeout: timeout ?? DEFAULT_TIMEOUT,
      delay: (recorded) => (realTime ? recorded : 0),
      onDifference: 'abort',
      display: new ReplayDisplay(false, () => undefined),
      warn: warn ?? (() => undefined),
    }),
  );
}

/** Runs a program with a recording's input. Returns the first difference from the recorded run, if there is one. */
export async function replay(recording: Recording, options: ReplayOptions = {}): Promise<Difference | undefined> {
  const given = checked('options', options, fields<Checked<ReplayOptions>>(REPLAY_FIELDS));
  const { header, batches } = checked('recording', recording, aRecording);
  const { checkReplay } = await import('../replay/replay.js');
  const name = nameOf(recording);
  const differences: FullDifference[] = [];
  await withSettings(given, (settings) =>
    checkReplay({ header, batches, name }, { ...settings, report: (difference) => differences.push(difference) }),
  );
  return summary(differences[0], name);
}

/** Replays or updates each file, and gives the results in the same order. A test that cannot run does not stop the rest. */
export async function replayFiles(files: readonly string[], options: ReplayFilesOptions = {}): Promise<ReplayResult[]> {
  const paths = checked('files', files, listOf(aFileName));
  const { beside = false, jobs = 1, update = false, junit, ...given } = checked('options', options, filesOptions);
  const { runSuite } = await import('../replay/suite.js');
  const { checkJunitName, junitReport } = await import('../replay/junit.js');
  if (junit !== undefined) checkJunitName(junit, paths);
  return withSettings(given, async (settings) => {
    const { warn, onExit } = settings;
    const sink = junit === undefined ? undefined : await compressing(junit, () => openFileSink(junit, onExit));
    const open = (path: string): ReturnType<typeof readRecording> => readRecording(path, { warn });
    const started = performance.now();
    const results = [];
    for await (const result of runSuite(paths, { ...settings, open, beside, jobs, update })) {
      for (const warning of result.warnings) warn(`${result.path}: ${warning}`);
      results.push(result);
    }
    if (sink) await pour([junitReport(results, (performance.now() - started) * MILLISECOND)], sink);
    return Promise.all(
      results.map(async ({ path, duration, differences: [first], error }) => ({
        file: path,
        passed: !first && !error,
        duration,
        difference: await summary(first, path),
        error,
      })),
    );
  });
}
