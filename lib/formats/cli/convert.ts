import { existsSync } from 'node:fs';
import { inputPath, type InputValues, openInput, openRecording } from '../../cli/input.js';
import { outputFormat, type OutputValues, writeRecording } from '../../cli/output.js';
import { warnUnused } from '../../cli/unused-options.js';
import { UsageError } from '../../cli/usage.js';
import type { ScriptFiles } from '../script/file-set.js';
import { loadFormat } from '../table.js';

interface ConvertValues extends InputValues, OutputValues {
  readonly 'logging-format'?: ScriptFiles['loggingFormat'];
  readonly 'log-timing'?: string;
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
