// Replays many files, some side by side.
import { dirname, resolve } from 'node:path';
import { type Difference, reportText } from '../compare/difference.js';
import type { Input } from '../formats/open.js';
import { printable, TermpipeError } from '../stream/errors.js';
import { type Micros, MILLISECOND } from '../stream/time.js';
import { checkReplay, type ReplayOptions, rerecord } from './replay.js';

export interface SuiteOptions extends Omit<ReplayOptions, 'report' | 'warn'> {
  readonly open: (path: string) => Promise<Input>;
  /** How many tests run at once. */
  readonly jobs: number;
  /** Run each test in its file's directory. `cwd` then counts from there. */
  readonly beside: boolean;
  /** Replace each file with the new run, instead of judging it. */
  readonly update: boolean;
}

export interface TestResult {
  readonly path: string;
  readonly duration: Micros;
  readonly differences: readonly Difference[];
  /** Why it could not be read, run or updated. */
  readonly error: TermpipeError | undefined;
  readonly warnings: readonly string[];
}

export const LABELS = ['expected', 'actual'];

/** All that went wrong in a test; empty if it passed. */
export const reportOf = ({ path, differences, error }: TestResult, colour: boolean): string =>
  (error ? `${printable(error.message)}\n` : '') +
  differences.map((difference) => reportText(path, difference, LABELS, colour)).join('');

/** The directory in which a file's program starts. */
export const directoryFor = (
  path: string,
  { beside, cwd }: Pick<SuiteOptions, 'beside' | 'cwd'>,
): string | undefined => (beside ? resolve(dirname(path), cwd ?? '.') : cwd);

async function runTest(path: string, options: SuiteOptions): Promise<TestResult> {
  const started = performance.now();
  const differences: Difference[] = [];
  const warnings: string[] = [];
  const settings: ReplayOptions = {
    ...options,
    cwd: directoryFor(path, options),
    report: (difference) => differences.push(difference),
    warn: (message) => warnings.push(message),
  };
  let error;
  try {
    const recording = await options.open(path);
    if (options.update) {
      const { replaceFile } = await import('./update.js');
      await replaceFile(
        path,
        recording.format,
        await rerecord(recording, { ...settings, whole: true }),
        options.onExit,
      );
    } else await checkReplay(recording, settings);
  } catch (thrown) {
    if (!(thrown instanceof TermpipeError)) throw thrown;
    error = thrown;
  } finally {
    options.display.leave();
  }
  return { path, duration: Math.round((performance.now() - started) * MILLISECOND), differences, error, warnings };
}

/** Yields the results in the order of the paths, each as soon as those before it are there. */
export async function* runSuite(paths: readonly string[], options: SuiteOptions): AsyncGenerator<TestResult> {
  if (options.jobs === 1) {
    // The next test waits for the reader, whose report would otherwise fall into a run that is being shown.
    for (const path of paths) yield await runTest(path, options);
    return;
  }
  const starts: (() => void)[] = [];
  const startNext = (): void => starts.shift()?.();
  const results = paths.map((path) =>
    new Promise<void>((start) => starts.push(start)).then(() => runTest(path, options)).finally(startNext),
  );
  for (const result of results) result.catch(() => undefined); // It is thrown below, in its turn.
  for (const start of starts.splice(0, options.jobs)) start();
  try {
    for (const result of results) yield await result;
  } finally {
    starts.length = 0;
  }
}
