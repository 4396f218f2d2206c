import { command, flag, operands, option, type Parse, program, repeated } from '../lib/cli/command.js';
import { onEveryExit } from '../lib/cli/exit.js';
import { namedInputs } from '../lib/cli/file-list.js';
import { openRecording, readOptions } from '../lib/cli/input.js';
import { warn, writeError } from '../lib/cli/messages.js';
import { outputOptions, writeRecording } from '../lib/cli/output.js';
import { isTerminal, STDOUT } from '../lib/cli/standard-streams.js';
import { warnUnused } from '../lib/cli/unused-options.js';
import { UsageError } from '../lib/cli/usage.js';
import { fileName, oneOf, positiveNumber, wholeNumber } from '../lib/cli/value-parsers.js';
import { compareOptions } from '../lib/compare/cli/options.js';
import type { Input } from '../lib/formats/open.js';
import { compilePattern } from '../lib/match/pattern.js';
import { replaySuite } from '../lib/replay/cli/suite.js';
import { ReplayDisplay } from '../lib/replay/display.js';
import { DEFAULT_TIMEOUT, type ReplayOptions, rerecord } from '../lib/replay/replay.js';
import { directoryFor } from '../lib/replay/suite.js';
import { quote, TermpipeError } from '../lib/stream/errors.js';
import { type Micros, parseTime } from '../lib/stream/time.js';

/** As in tdreplay: milliseconds, or `/N` to divide the recorded delays. A time with a unit works too. */
const keyDelay: Parse<ReplayOptions['delay']> = (word) => {
  const divisor = word.startsWith('/') ? positiveNumber(word.slice(1)) : undefined;
  const fixed = divisor ? 0 : parseTime(/^\d+$/.test(word) ? `${word}ms` : word);
  return (recorded) => (divisor ? recorded / divisor : fixed);
};

const variable: Parse<[string, string]> = (word) => {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
  if (name === undefined) throw new TermpipeError(`${quote(word)} is not a variable; write it like NAME=VALUE`);
  return [name, value];
};

const args = {
  files: operands('FILE', 'recordings that hold input; by default standard input'),
  program: program('the program to run; by default the recorded one'),
  ...compareOptions,
  timeout: option('DURATION', parseTime, 'how much longer than when recorded a step may take; by default 5 s'),
  cwd: option('DIR', fileName, 'start the program in DIR'),
  beside: flag('start the program in the directory of its FILE'),
  env: repeated('NAME=VALUE', variable, 'set a variable, over a recorded one too; may be repeated'),
  jobs: option('N', wholeNumber(1), 'run N tests side by side; by default 1', 'j'),
  'real-time': flag('keep the recorded delays'),
  'key-delay': option(
    'MS',
    keyDelay,
    'wait this long before each input, or /N for the recorded delay divided by N',
    'k',
  ),
  display: flag('show the run', 'd'),
  'on-difference': option(
    'ACTION',
    oneOf(['abort', 'continue', 'interact']),
    'abort (the default), continue or interact',
    'e',
  ),
  record: flag('write the new run instead of judging it'),
  update: flag('replace each FILE with the new run'),
  tap: flag('report in the Test Anything Protocol'),
  junit: option('FILE', fileName, "also write a report in JUnit's XML"),
  ...readOptions,
  ...outputOptions,
};

export default command({
  summary: 'run a program with recorded input, and check what it does',
  args,
  examples: [
    ['treplay greet.td', 'check that a program still does the same'],
    ['treplay --visual --tap greet.td greet.td', 'run a suite, comparing screens'],
    ['treplay --beside --jobs 2 --junit report.xml greet.td greet.td', 'run a suite in CI'],
  ],
  step: {
    check({ display, record }, { isLast }) {
      if (display && !record && !isLast) throw new UsageError('--display goes with the last step, or with --record');
    },
  },
  async run(values) {
    const paths = namedInputs(values);
    if (values.record && (values.update || paths.length > 1))
      throw new UsageError('--record takes one recording, and no --update');
    for (const name of ['update', 'beside'] as const)
      if (values[name] && paths.includes('-')) throw new UsageError(`--${name} needs a file`);
    const jobs = Math.min(values.jobs ?? 1, paths.length);
    if (jobs > 1 && (values.display || values['on-difference'] === 'interact'))
      throw new UsageError('tests that run side by side cannot be shown or taken over; leave out --jobs');
    warnUnused(values, [
      [values.record, ['picture', 'quiet', 'tap', 'junit', 'jobs', 'on-difference'], 'with --record'],
      [values.update, ['picture', 'on-difference'], 'with --update'],
      [values.quiet && !values.record, ['tap', 'output'], 'with --quiet'],
      [values['key-delay'] !== undefined, ['real-time'], 'with --key-delay'],
    ]);
    const display = new ReplayDisplay(
      values.display && (isTerminal(STDOUT) || (values.record ? writeError : (shown) => process.stdout.write(shown))),
      warn,
    );
    onEveryExit(() => display.leave());
    const options = {
      ...{ program: values.program, visual: values.visual, display, onExit: onEveryExit },
      cwd: values.cwd,
      env: Object.fromEntries(values.env),
      masks: values.mask.map((mask) => compilePattern(mask, { lines: true })),
      timeout: values.timeout ?? DEFAULT_TIMEOUT,
      delay: values['key-delay'] ?? ((recorded: Micros) => (values['real-time'] ? recorded : 0)),
      onDifference: values['on-difference'] ?? 'abort',
    };
    const open = (path: string): Promise<Input> => openRecording(path, values);
    if (values.record) {
      const [path = '-'] = paths;
      const settings = { ...options, cwd: directoryFor(path, values), report: () => undefined, warn };
      await writeRecording(await rerecord(await open(path), settings), values);
      return 0;
    }
    return replaySuite(paths, values, { ...options, open, jobs, beside: values.beside, update: values.update });
  },
});
