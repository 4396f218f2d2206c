import { copyToStandardOutput, endOnSignals } from '../lib/cli/child-program.js';
import { type Argument, command, once, option, program, text } from '../lib/cli/command.js';
import { onEveryExit } from '../lib/cli/exit.js';
import { isTerminal, STDOUT } from '../lib/cli/standard-streams.js';
import { UsageError } from '../lib/cli/usage.js';
import { fileName } from '../lib/cli/value-parsers.js';
import { loadHooks } from '../lib/intercept/hook-module.js';
import { rewriteHooks, type RewriteRule } from '../lib/intercept/rewrite-hooks.js';
import { compilePattern } from '../lib/match/pattern.js';
import { compileReplacement } from '../lib/match/replacement.js';
import { UserTerminal } from '../lib/pty/user-terminal.js';
import { commandOf } from '../lib/record/cli/record.js';
import { explain, TermpipeError } from '../lib/stream/errors.js';

/** Too short for a typist to feel. With no terminal, nobody is waiting. */
const TYPIST_MS = 25;
const PIPE_MS = 1000;

const rules = (summary: string): Argument<RewriteRule[]> => ({
  ...option('REGEX', text, summary),
  words: ['REGEX', 'REPLACEMENT'],
  again: 'taken',
  read: (given = []) =>
    given.flatMap((word, at) => {
      const pattern = at % 2 === 0 ? compilePattern(word, { lines: true }) : undefined;
      return pattern ? [[pattern, compileReplacement(given[at + 1] ?? '', pattern)] as const] : [];
    }),
});

export default command({
  summary: 'rewrite what goes into and out of a program',
  args: {
    program: program('the program to run'),
    in: rules('rewrite the input; may be repeated'),
    out: rules('rewrite the output; may be repeated'),
    module: once(option('FILE', fileName, 'a JavaScript module with hooks')),
  },
  examples: [
    ["tfilter --out 'error' '\\e[31m\\g<0>\\e[m' -- echo an error", 'colour a word'],
    ["tfilter --in '\\x07' 'git status\\r' -- sh", 'make Ctrl-G a macro'],
  ],
  async run(values) {
    if (values.program.length === 0) throw new UsageError('PROGRAM is missing');
    const words = commandOf(values);
    const own = values.module === undefined ? [] : [await loadHooks(values.module)];
    const watched = isTerminal(STDOUT);
    const user = new UserTerminal({}, false);
    onEveryExit(() => user.close());
    const patience = watched || user.interactive ? TYPIST_MS : PIPE_MS;
    const session = user.start({
      command: words,
      size: user.size(),
      hooks: [...own, rewriteHooks(values.in, values.out, patience)],
    });
    const failures: unknown[] = [];
    copyToStandardOutput(session, (error) => {
      failures.push(error);
      session.end();
    });
    endOnSignals(session, user.interactive);
    const status = await session.wait().catch((error: unknown) => {
      throw new TermpipeError(`${values.module ?? ''}: ${explain(error)}`, { cause: error });
    });
    if (failures.length > 0) throw failures[0];
    // The module's own sources must not keep the command alive.
    if (values.module !== undefined)
      process.stdout.write('', () => setTimeout(() => process.exit(status), TYPIST_MS).unref());
    return status;
  },
});
