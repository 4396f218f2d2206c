// --command, which picks commands where -s and -e pick times.
import { type Parse, repeated, type Values } from '../../cli/command.js';
import { warn } from '../../cli/messages.js';
import { isGiven, warnUnused } from '../../cli/unused-options.js';
import { UsageError } from '../../cli/usage.js';
import { compilePattern } from '../../match/pattern.js';
import { promptOption } from '../../shell/cli/options.js';
import { TermpipeError } from '../../stream/errors.js';
import type { Filter } from '../../stream/recording.js';
import type * as byCommand from '../commands/by-command.js';
import type { CommandOptions, Selector } from '../commands/survey.js';

const selector: Parse<Selector> = (word) => {
  if (!/^-?\d+$/.test(word)) return compilePattern(word);
  if (Number(word) === 0) throw new TermpipeError('commands count from 1, or back from -1');
  return Number(word);
};

/** `what` says what is done to the commands. */
export const commandOptions = (what: string) => ({
  command: repeated(
    'N|REGEX',
    selector,
    `${what}: by number, from the end if negative, or by its text; may be repeated`,
  ),
  prompt: promptOption,
});

type CommandValues = Values<ReturnType<typeof commandOptions>> &
  Partial<Record<'start' | 'end' | 'adjust' | 'repaint', unknown>>;

/** The filter that `make` gives if --command was given. */
export async function commandFilter(
  values: CommandValues,
  make: (filters: typeof byCommand, selectors: readonly Selector[], options: CommandOptions) => Filter,
): Promise<Filter | undefined> {
  const given = values.command.length > 0;
  const hasRange = isGiven(values.start) || isGiven(values.end);
  warnUnused(values, [
    [!given && !hasRange, ['prompt'], 'without --command'],
    [given, ['adjust', 'repaint'], 'with --command'],
  ]);
  if (!given) return undefined;
  if (hasRange) throw new UsageError('--command excludes -s and -e; join two commands by a pipe');
  return make(await import('../commands/by-command.js'), values.command, { prompt: values.prompt, warn });
}
