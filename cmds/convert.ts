import { existsSync } from 'node:fs';
import { command, flag, option } from '../lib/cli/command.js';
import { inputOptions, inputPath, openInput, openRecording } from '../lib/cli/input.js';
import { outputFormat, outputOptions, writeRecording } from '../lib/cli/output.js';
import { warnUnused } from '../lib/cli/unused-options.js';
import { UsageError } from '../lib/cli/usage.js';
import { fileName, oneOf } from '../lib/cli/value-parsers.js';
import { FORMATS } from '../lib/formats/table.js';

export default command({
  summary: 'write a recording in another format',
  args: {
    to: option(
      'FORMAT',
      oneOf(FORMATS),
      `one of ${FORMATS.join(', ')}; by default what the output's name implies, or v2`,
    ),
    strict: flag("leave out what the format's own definition does not have"),
    'logging-format': option(
      'FORMAT',
      oneOf(['classic', 'advanced']),
      'the timing to write for script: classic or advanced',
      'm',
    ),
    'log-timing': option('FILE', fileName, 'the timing file to write, when --timing names one to read', 'T'),
    ...inputOptions,
    ...outputOptions,
  },
  examples: [
    ['tconvert --to v3 demo.cast -o demo3.cast', 'convert for asciinema 3'],
    ['tconvert demo.cast -o demo.ttyrec.gz', 'convert for ttyplay, compressed'],
    ['tconvert --to script --timing demo.timing demo.cast -o demo.log', 'convert for scriptreplay'],
  ],
  async run(values) {
    const format = outputFormat(values);
    const isExtended = ['v1', 'v2', 'v3', 'termdebug'].includes(format);
    warnUnused(values, [
      [!isExtended, ['strict'], `on ${format}, to which termpipe adds nothing`],
      [
        format === 'script' && (values.timing ?? values['log-timing']) === undefined,
        ['logging-format'],
        'without a timing file',
      ],
    ]);
    if (format !== 'script') {
      if (values['logging-format'] ?? values['log-timing'])
        throw new UsageError('--logging-format and --log-timing go with --to script');
      const recording = await openInput(values, { raw: 'exact' });
      const rows = format === 'textcast' ? (await import('../lib/formats/textcast/repaint-rows.js')).repaintRows : undefined;
      return writeRecording((await rows?.(recording)) ?? recording, values);
    }
    // The names of a typescript's files are for reading if the input is a typescript that has them.
    const { timing, 'log-in': logIn, 'log-io': logIo, 'log-timing': newTiming } = values;
    const named = values.input ?? values.file ?? (newTiming === undefined ? '-' : inputPath(values));
    const recording = await openRecording(named, values, { raw: 'exact', timingIfFits: newTiming === undefined });
    const wereRead =
      timing !== undefined && (newTiming !== undefined || (recording.format === 'script' && existsSync(timing)));
    const logs = wereRead ? {} : logIo === undefined ? { input: logIn } : { input: logIo, output: logIo };
    const script = {
      ...logs,
      timing: wereRead ? newTiming : (newTiming ?? timing),
      loggingFormat: values['logging-format'],
    };
    await writeRecording(recording, { ...values, script });
  },
});
