// Reports on the replays of many files.
import { EXIT_ERROR, EXIT_NEGATIVE } from '../../cli/exit.js';
import { takesColour, warn } from '../../cli/messages.js';
import { checkOutput, openSink, unlessClosed, writeOutput } from '../../cli/output.js';
import { isStandardOutput, STDOUT } from '../../cli/standard-streams.js';
import { pictureFile } from '../../compare/difference.js';
import { compressing, pour } from '../../io/sink.js';
import { printable } from '../../stream/errors.js';
import { MILLISECOND } from '../../stream/time.js';
import { checkJunitName, junitReport } from '../junit.js';
import { LABELS, reportOf, runSuite, type SuiteOptions, type TestResult } from '../suite.js';

export interface SuiteValues {
  readonly tap: boolean;
  readonly quiet: boolean;
  readonly picture: string | undefined;
  readonly junit: string | undefined;
  readonly output: string | undefined;
}

const hasPassed = ({ error, differences }: TestResult): boolean => !error && differences.length === 0;

function tapEntry(result: TestResult, number: number): string {
  const name = printable(result.path).replaceAll('#', '\\#');
  return `${hasPassed(result) ? '' : 'not '}ok ${number} - ${name}\n${reportOf(result, false).replace(/^(?=.)/gm, '# ')}`;
}

const verdict = (result: TestResult): string =>
  `${hasPassed(result) ? 'ok    ' : 'FAILED'} ${printable(result.path)}\n`;

/** Returns the exit status. */
export async function replaySuite(
  paths: readonly string[],
  { tap, quiet, picture, junit, output }: SuiteValues,
  options: SuiteOptions,
): Promise<number> {
  checkOutput(output, 'text');
  if (junit !== undefined) checkJunitName(junit, [...paths, output ?? '-', picture ?? '-']);
  const sink = await compressing(output, () => openSink(output));
  // It is opened first, so that a wrong name does not come to light after a long run.
  const junitSink = junit === undefined ? undefined : await compressing(junit, () => openSink(junit));
  const say = async (text: string): Promise<void> => {
    if (text !== '' && !quiet && !(junit === '-' && isStandardOutput(output)))
      await Promise.resolve(sink.write(text)).catch(unlessClosed);
  };
  const alone = paths.length === 1 && !tap;
  const started = performance.now();
  const results: TestResult[] = [];
  const warned = new Set<string>();
  let undrawn = picture;
  if (tap) await say(`TAP version 13\n1..${paths.length}\n`);
  for await (const result of runSuite(paths, options)) {
    results.push(result);
    for (const warning of result.warnings) {
      if (!warned.has(warning)) warn(`${result.path}: ${warning}`);
      warned.add(warning);
    }
    const [difference] = result.differences;
    if (difference && undrawn !== undefined) {
      await writeOutput([await pictureFile(undrawn, difference, LABELS)], undrawn);
      undrawn = undefined;
    }
    if (tap) await say(tapEntry(result, results.length));
    else if (!alone) await say(reportOf(result, takesColour(STDOUT)) + verdict(result));
    else if (!result.error) await say(reportOf(result, takesColour(STDOUT)));
  }
  if (junitSink) await pour([junitReport(results, (performance.now() - started) * MILLISECOND)], junitSink);
  const error = results.find((result) => result.error)?.error;
  if (alone && error) throw error;
  const passed = results.filter(hasPassed).length;
  if (!alone && !tap)
    await say(`${passed} ${options.update ? 'updated' : 'passed'}, ${paths.length - passed} failed\n`);
  await sink.close();
  return error ? EXIT_ERROR : passed < paths.length ? EXIT_NEGATIVE : 0;
}
