// The work of tfilter: runs a program on the user's terminal, with hooks between them.
import { copyToStandardOutput, endOnSignals } from '../../cli/child-program.js';
import { onEveryExit } from '../../cli/exit.js';
import { isTerminal, STDOUT } from '../../cli/standard-streams.js';
import { UsageError } from '../../cli/usage.js';
import { UserTerminal } from '../../pty/user-terminal.js';
import { commandOf } from '../../record/cli/record.js';
import { explain, TermpipeError } from '../../stream/errors.js';
import { loadHooks } from '../hook-module.js';
import { rewriteHooks, type RewriteRule } from '../rewrite-hooks.js';

export interface FilterValues {
  readonly program: readonly string[];
  readonly in: readonly RewriteRule[];
  readonly out: readonly RewriteRule[];
  readonly module?: string;
}

/** Too short for a typist to feel. With no terminal, nobody is waiting. */
const TYPIST_MS = 25;
const PIPE_MS = 1000;

export async function filterProgram(values: FilterValues): Promise<number> {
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
}
