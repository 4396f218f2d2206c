// Answers the shell at each Tab. yargs writes the offers, with descriptions if $SHELL is zsh.
import type { Arguments, Commands } from './command.js';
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

/** What may stand for the last of the words after `termpipe`. The shell picks the offers that begin with it. */
export async function complete(commands: Commands, [name = '', ...words]: readonly string[]): Promise<Offers> {
  const current = words.pop();
  if (current === undefined) {
    const writer = await withCommands(commands);
    writer.command('completion', 'print a completion script').command('help', 'list the commands, or explain one');
    return writer.getCompletion(['']);
  }
  const load = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (!load) return undefined;
  const { args } = (await load()).default;
  const awaiting = awaitingValue(args, words);
  if (awaiting) return values(awaiting);
  return current.startsWith('-') && !words.includes('--') ? options(args) : undefined;
}
