import { existsSync } from 'node:fs';
import { inputPath, type InputValues, openInput, openRecording } from '../../cli/input.js';
import { outputFormat, type OutputValues, writeRecording } from '../../cli/output.js';
import { statsOf, STDIN } from '../../cli/standard-streams.js';
import { warnUnused } from '../../cli/unused-options.js';
import { UsageError } from '../../cli/usage.js';
import { identityAt, identityOf } from '../../io/same-file.js';
import { TermpipeError } from '../../stream/errors.js';
import { filesOf } from '../save.js';
import type { ScriptFiles } from '../script/file-set.js';
import { loadFormat } from '../table.js';

interface ConvertValues extends InputValues, OutputValues {
  readonly 'logging-format'?: ScriptFiles['loggingFormat'];
  readonly 'log-timing'?: string;
}

/** Refuses to write over a file that is read, unless the new log replaces the input, and so all is converted in place. */
function protectInput(input: string, alsoRead: readonly (string | undefined)[], written: readonly string[]): void {
  const main = input === '-' ? identityOf(statsOf(STDIN)) : identityAt(input);
  if (main !== undefined && identityAt(written[0] ?? '-') === main) return;
  const read = new Set([main, ...alsoRead.map((name) => identityAt(name ?? '-'))]);
  read.delete(undefined);
  const lost = written.find((name) => read.has(identityAt(name)));
  if (lost !== undefined) throw new TermpipeError(`${lost}: this is an input, and would be lost; choose another name`);
}

/** The names of a typescript's files are for reading if the input is a typescript that has them, or else for writing. */
async function convertToScript(values: ConvertValues): Promise<void> {
  const { timing, 'log-in': logIn, 'log-io': logIo, 'log-timing': newTiming, 'logging-format': loggingFormat } = values;
  const named = values.input ?? values.file ?? (newTiming === undefined ? '-' : inputPath(values));
  const recording = await openRecording(named, values, { raw: 'exact', timingIfFits: newTiming === undefined });
  const { scriptFiles = false } = await loadFormat(recording.format);
  const wereRead = timing !== undefined && (newTiming !== undefined || (scriptFiles && existsSync(timing)));
  const logs = logIo === undefined ? { input: logIn } : { input: logIo, output: logIo };
  const files = wereRead ? { timing: newTiming } : { ...logs, timing: newTiming ?? timing };
  protectInput(named, wereRead ? [timing, logIn, logIo] : [], filesOf(values.output ?? '-', files));
  warnUnused(values, [[!wereRead && logIo !== undefined && logIo !== values.output, ['output'], 'with --log-io']]);
  await writeRecording(recording, { ...values, script: { ...files, loggingFormat } });
}

export async function convert(values: ConvertValues): Promise<void> {
  const { name, writer, scriptFiles = false } = await loadFormat(outputFormat(values));
  const hasTiming = (values.timing ?? values['log-timing']) !== undefined;
  warnUnused(values, [
    [!writer?.strictHeader, ['strict'], `on ${name}, to which termpipe adds nothing`],
    [scriptFiles && !hasTiming, ['logging-format'], 'without a timing file'],
  ]);
  if (scriptFiles) return convertToScript(values);
  if (values['logging-format'] ?? values['log-timing'])
    throw new UsageError('--logging-format and --log-timing go with --to script');
  await writeRecording(await openInput(values, { raw: 'exact' }), values);
}
