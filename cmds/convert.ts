import { command, flag, option } from '../lib/cli/command.js';
import { inputOptions } from '../lib/cli/input.js';
import { checkRecordingOutput, outputOptions } from '../lib/cli/output.js';
import { fileName, oneOf } from '../lib/cli/value-parsers.js';
import { convert } from '../lib/formats/cli/convert.js';
import { OUTPUT_FORMATS } from '../lib/formats/table.js';

export default command({
  summary: 'write a recording in another format',
  args: {
    to: option(
      'FORMAT',
      oneOf(OUTPUT_FORMATS),
      `one of ${OUTPUT_FORMATS.join(', ')}; by default what the output's name implies, or v2`,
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
  step: { check: checkRecordingOutput },
  run: convert,
});
