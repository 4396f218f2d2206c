// Answers the shell at each Tab. yargs writes the offers, with descriptions if $SHELL is zsh.
import { readdirSync } from 'node:fs';
import { isComplete, splitChain, THEN } from './chain/split.js';
import type { Arguments, Commands } from './command.js';
import { findCommand } from './invocation.js';
import { MissingValue, sortWords } from './parse-arguments.js';
import { optionsOf, UsageError } from './usage.js';
import { blankYargs, withCommands } from './whole-yargs.js';

/** Undefined means file names, which the shell knows best. */
type Offers = readonly string[] | undefined;

/** The option whose value comes next. */
function awaitingValue(args: Arguments, words: readonly string[]): MissingValue | undefined {
  try {
    sortWords(args, words);
  } catch (error) {
    if (error instanceof MissingValue) return error;
    if (!(error instanceof UsageError)) throw error;
  }
  return undefined;
}

async function values({ key, option: { choices, words } }: MissingValue): Promise<Offers> {
  if (choices)
    return blankYargs()
      .option(key, { choices })
      .getCompletion([`--${key}`, '']);
  return words.some((word) => /FILE|DIR/.test(word)) ? undefined : [];
}

/** yargs offers no alias, and no option that is on the line. So each spelling is an option, and it sees no line. */
function options(args: Arguments): Promise<Offers> {
  const writer = blankYargs();
  for (const [name, { aliases, summary }] of optionsOf(args)) {
    // zsh takes a backslash in a description as an escape.
    for (const spelling of [name, ...aliases]) writer.option(spelling, { describe: summary.replaceAll('\\', '\\\\') });
  }
  return writer.getCompletion(['-']);
}

/** Files have the first claim, as a shell offers them only if we offer nothing. */
const beginsThen = (word: string): boolean =>
  word !== '' && THEN.startsWith(word) && !readdirSync('.').some((file) => file.startsWith(word));

/**
 * What may stand for the last of the words after `termpipe`, or of those from a `tNAME` on. The shell picks the offers
 * that begin with it.
 */
export async function complete(commands: Commands, line: readonly string[]): Promise<Offers> {
  const current = line.at(-1) ?? '';
  const before = line.slice(0, -1);
  const [first = '', ...rest] = before;
  const isAlone = first.startsWith('t') && Object.hasOwn(commands, first.slice(1));
  const steps = isAlone ? [[first.slice(1), ...rest]] : await splitChain(commands, before);
  const [name, ...words] = steps.at(-1) ?? [];
  if (name === undefined) {
    const writer = await withCommands(commands);
    if (steps.length === 1)
      writer
        .command('completion', 'print a completion script')
        .command('man', 'show a page of the manual')
        .command('help', 'list the commands, or explain one');
    return writer.getCompletion(['']);
  }
  const command = await findCommand(commands, name);
  if (!command) return undefined;
  const awaiting = awaitingValue(command.args, words);
  if (awaiting) return values(awaiting);
  if (words.includes('--')) return undefined;
  if (current.startsWith('-')) return options(command.args);
  if (isAlone) return undefined;
  if (words.at(-1) === THEN && (await isComplete(command, words.slice(0, -1))))
    return (await withCommands(commands)).getCompletion(['']);
  return beginsThen(current) && (await isComplete(command, words)) ? [THEN] : undefined;
}
