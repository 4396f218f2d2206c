import { checkRecorder } from '../lib/cli/chain/places.js';
import {
  command,
  flag,
  option,
  optionalOperand,
  type Parse,
  program,
  repeated,
  text,
  withDefault,
} from '../lib/cli/command.js';
import { byteCount, controlKey, fileName, oneOf, wholeNumber } from '../lib/cli/value-parsers.js';
import { OUTPUT_FORMATS } from '../lib/formats/table.js';
import { quote, TermpipeError } from '../lib/stream/errors.js';
import { MAX_COLS, MAX_ROWS } from '../lib/stream/limits.js';
import { parseTime } from '../lib/stream/time.js';

const outputName: Parse<string> = (word) => {
  if (/^\d+(\.\d+)?([KMGT](i?B)?)?$/i.test(word))
    throw new TermpipeError(`${quote(word)} looks like a size; use --output-limit ${word}, or ./${word} for a file`);
  return fileName(word);
};

const names = repeated('NAME,...', text, 'the variables to save; by default SHELL and TERM');

export default command({
  summary: 'record a shell or a program',
  args: {
    file: optionalOperand(
      'FILE',
      fileName,
      'where to write; by default standard output, or typescript.cast if that is a terminal',
    ),
    program: program('the program to run; by default $SHELL'),
    command: option('COMMAND', text, 'run COMMAND with $SHELL -c', 'c'),
    output: option('FILE', outputName, 'write FILE instead of standard output', 'o'),
    to: option('FORMAT', oneOf(OUTPUT_FORMATS), "the format; by default what the file's name implies, or v2"),
    overwrite: flag('replace FILE if it exists'),
    append: flag('continue FILE if it exists', 'a'),
    force: flag('write to the default name even if it is a link'),
    stdin: flag('also record input, passwords included', 'k'),
    commands: flag("also record each command's text, status and directory, from bash, zsh or fish"),
    redact: flag('mask secrets before they are written, as tredact does'),
    title: option('TEXT', text, "the recording's title"),
    'idle-time-limit': option('DURATION', parseTime, 'tell players to shorten longer pauses'),
    env: { ...names, read: (given) => names.read(given).flatMap((list) => list.split(',')) },
    cwd: option('DIR', fileName, 'start the program in DIR'),
    cols: option('N', wholeNumber(1, MAX_COLS), "the width; by default the terminal's, or 80"),
    rows: option('N', wholeNumber(1, MAX_ROWS), "the height; by default the terminal's, or 24"),
    'prefix-key': option('KEY', controlKey, 'the key before p (pause) and m (marker), or none; by default Ctrl-\\'),
    'output-limit': option('SIZE', byteCount, 'end the session when this much has been written, such as 10MiB'),
    echo: option(
      'WHEN',
      oneOf(['auto', 'always', 'never']),
      'whether the pty echoes input: auto, always or never',
      'E',
    ),
    quiet: flag('give no notice at the start and the end', 'q'),
    'log-out': option('FILE', fileName, 'log output to FILE, as script does', 'O'),
    'log-in': option('FILE', fileName, 'log input to FILE', 'I'),
    'log-io': option('FILE', fileName, 'log both to FILE', 'B'),
    'log-timing': option('FILE', fileName, 'write the timing of the logs to FILE', 'T'),
    timing: withDefault('/dev/stderr', option('FILE', fileName, 'the same; by default to standard error', 't')),
    'logging-format': option(
      'FORMAT',
      oneOf(['classic', 'advanced']),
      'the timing: classic, or advanced if input is logged',
      'm',
    ),
    bsd: flag("write the format of BSD's script -r, with input", 'r'),
    return: flag("return the program's status, as is always done", 'e'),
    flush: flag('write each event at once, as is always done', 'f', 'F'),
  },
  examples: [
    ['trec session.cast', 'record a shell until you leave it'],
    ["trec -c 'ls -l' | trender-html -o listing.html", "turn a command's output into HTML"],
    ['trec -T session.timing session.log', 'record for scriptreplay'],
  ],
  step: {
    runsProgram: true,
    check(values, place) {
      const names = ['file', 'output', 'log-out', 'log-in', 'log-io', 'log-timing', 'timing'] as const;
      checkRecorder(
        names.map((name) => values[name]),
        place,
      );
    },
  },
  async run(values) {
    const [{ record }, { openDestination }] = await Promise.all([
      import('../lib/record/cli/record.js'),
      import('../lib/record/cli/destination.js'),
    ]);
    const filters = values.redact ? [(await import('../lib/redact/redact.js')).redact()] : [];
    return record(values, (interactive) => openDestination(values, interactive), filters);
  },
});
