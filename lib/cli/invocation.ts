// From a command's name and words to what is to be done.
import manifest from '../../package.json' with { type: 'json' };
import { quote, TermpipeError } from '../stream/errors.js';
import { suggest } from '../stream/suggest.js';
import type { Arguments, Command, Commands, Outcome, Values } from './command.js';
import { writeOutput } from './output.js';
import { type Given, readValues, sortWords } from './parse-arguments.js';
import { usage, UsageError } from './usage.js';

export const VERSION = `termpipe ${manifest.version}\n`;

export const print = (text: string): Promise<void> => writeOutput([text], undefined);

/** A command line that has been read. */
export interface Invocation {
  readonly command: Command;
  readonly given: Given;
  readonly values: Values<Arguments>;
}

export const findCommand = async (commands: Commands, name: string): Promise<Command | undefined> =>
  Object.hasOwn(commands, name) ? (await commands[name]?.())?.default : undefined;

export function unknownCommand(commands: Commands, name: string): TermpipeError {
  const meant = suggest(name, Object.keys(commands));
  return new TermpipeError(
    `unknown command ${quote(name)}; ${meant ? `did you mean ${meant}?` : 'see termpipe --help'}`,
  );
}

/** Adds the command's usage to a mistake on its command line. */
export async function withUsage<T>(name: string, command: Command, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new TermpipeError(`${error.message}; usage: ${usage(name, command.args)}, or see ${name} --help`);
  }
}

/** The command that takes these words, which may be another than was named, and the words in their places. */
export async function sortFor(named: Command, words: readonly string[]): Promise<Omit<Invocation, 'values'>> {
  const { command, argv } = (await named.redirect?.(words)) ?? { command: named, argv: words };
  return { command, given: sortWords(command.args, argv) };
}

/** A string is to be printed instead of running anything, as for `--help`. */
export async function readWords(name: string, named: Command, words: readonly string[]): Promise<Invocation | string> {
  const { command, given } = await sortFor(named, words);
  if (given.has('help')) return (await import('./help.js')).help(name, command);
  if (given.has('version')) return VERSION;
  const prints = [...given.keys()].map((key) => command.args[key]?.prints).find(Boolean);
  return prints ? prints() : { command, given, values: readValues(command.args, given) };
}

/** Runs a command by itself. */
export const runAlone = (name: string, command: Command, words: readonly string[]): Promise<Awaited<Outcome>> =>
  withUsage(name, command, async () => {
    const read = await readWords(name, command, words);
    return typeof read === 'string' ? print(read) : read.command.run(read.values);
  });
