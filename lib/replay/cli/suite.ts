// Replays many recordings, and reports on them.
import { EXIT_ERROR, EXIT_NEGATIVE } from '../../cli/exit.js';
import { type InputValues, openRecording } from '../../cli/input.js';
import { takesColour } from '../../cli/messages.js';
import { checkOutput, openSink, unlessClosed, writeOutput, writeRecording } from '../../cli/output.js';
import { STDOUT } from '../../cli/standard-streams.js';
import { type Difference, pictureFile, reportText } from '../../compare/difference.js';
import { compressing } from '../../io/sink.js';
import { printable, TermpipeError } from '../../stream/errors.js';
import { checkReplay, type ReplayOptions, rerecord } from '../replay.js';

export interface SuiteValues extends InputValues {
  readonly tap: boolean;
  readonly quiet: boolean;
  readonly update: boolean;
  readonly picture: string | undefined;
}

const LABELS = ['expected', 'actual'];

/** Replays each file in turn, and yields the report. `tally` counts those that differ and those that fail. */
async function* replayAll(
  paths: readonly string[],
  values: SuiteValues,
  options: Omit<ReplayOptions, 'report'>,
  tally: { differed: number; failed: number },
): AsyncGenerator<string> {
  const { tap, picture, update } = values;
  if (tap) yield `TAP version 13\n1..${paths.length}\n`;
  for (const [at, path] of paths.entries()) {
    const differences: Difference[] = [];
    let problem = '';
    try {
      const recording = await openRecording(path, values);
      const settings = { ...options, report: (difference: Difference) => void differences.push(difference) };
      if (update)
        await writeRecording(
          await rerecord(recording, { ...settings, whole: true }),
          { output: path, to: recording.format },
          () => undefined,
        );
      else await checkReplay(recording, settings);
    } catch (error) {
      if ((paths.length === 1 && !tap) || !(error instanceof TermpipeError)) throw error;
      tally.failed++;
      problem = `${printable(error.message)}\n`;
    } finally {
      options.display.leave();
    }
    if (differences[0] && ++tally.differed === 1 && picture !== undefined)
      await writeOutput([await pictureFile(picture, differences[0], LABELS)], picture);
    const details =
      problem +
      differences.map((difference) => reportText(path, difference, LABELS, !tap && takesColour(STDOUT))).join('');
    if (tap)
      yield `${details === '' ? '' : 'not '}ok ${at + 1} - ${printable(path).replaceAll('#', '\\#')}\n${details.replace(/^(?=.)/gm, '# ')}`;
    else yield details + (paths.length > 1 ? `${details === '' ? 'ok    ' : 'FAILED'} ${printable(path)}\n` : '');
  }
  const bad = tally.differed + tally.failed;
  if (paths.length > 1 && !tap) yield `${paths.length - bad} ${update ? 'updated' : 'passed'}, ${bad} failed\n`;
}

/** Returns the exit status. */
export async function replaySuite(
  paths: readonly string[],
  values: SuiteValues,
  options: Omit<ReplayOptions, 'report'>,
): Promise<number> {
  checkOutput(values.output, 'text');
  const tally = { differed: 0, failed: 0 };
  const sink = await compressing(values.output, () => openSink(values.output));
  for await (const part of replayAll(paths, values, options, tally)) {
    if (part !== '' && !values.quiet) await Promise.resolve(sink.write(part)).catch(unlessClosed);
  }
  await sink.close();
  return tally.failed > 0 ? EXIT_ERROR : tally.differed > 0 ? EXIT_NEGATIVE : 0;
}
