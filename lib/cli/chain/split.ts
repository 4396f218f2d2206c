// Finds where the steps of a chain end. `then` is also a word like any other, so each command's own parser decides.
import { existsSync } from 'node:fs';
import { suggest } from '../../stream/suggest.js';
import type { Command, Commands } from '../command.js';
import { findCommand, sortFor } from '../invocation.js';
import { warn } from '../messages.js';
import { MissingValue } from '../parse-arguments.js';
import { UsageError } from '../usage.js';
import { silently } from './step.js';

export const THEN = 'then';

/** The names under which words can be files to read. Surplus words have the empty name. */
const FILE_OPERANDS = ['file', 'files', ''];

/** Whether a step could end after these words: no option awaits its value, and no operand is missing. */
export async function isComplete(named: Command, words: readonly string[]): Promise<boolean> {
  try {
    const { command, given } = await silently(() => sortFor(named, words));
    return Object.entries(command.args).every(
      ([name, { kind, optional }]) => kind !== 'operand' || optional === true || given.has(name),
    );
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return !(error instanceof MissingValue);
  }
}

/** Whether the command would surely fail if `then` and the word after it were its own. */
async function cannotTake(named: Command, before: readonly string[], next: readonly string[]): Promise<boolean> {
  try {
    const { command, given } = await silently(() => sortFor(named, [...before, THEN, ...next]));
    if (given.get('')?.length) return true;
    const isFile = 'input' in command.args && FILE_OPERANDS.some((name) => given.get(name)?.includes(THEN));
    return isFile && !before.includes('--') && !existsSync(THEN);
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}

/** Whether a word is a command's name, or a slip for one, as `tcat` is. */
const meansCommand = (commands: Commands, word: string): boolean => suggest(word, Object.keys(commands)) !== undefined;

/** Where in its words a step ends, if before their end. A mistyped step must not become patterns for redact. */
async function endOfStep(
  commands: Commands,
  command: Command,
  words: readonly string[],
  isFirst: boolean,
): Promise<number | undefined> {
  for (let at = words.indexOf(THEN); at >= 0; at = words.indexOf(THEN, at + 1)) {
    const before = words.slice(0, at);
    const next = words.slice(at + 1, at + 2);
    if (!(await isComplete(command, before))) continue;
    if (!before.includes('--') && (!isFirst || next.some((word) => meansCommand(commands, word)))) return at;
    // This also finds a mistyped command, which is better told as that than as a missing file.
    if (await cannotTake(command, before, next)) return at;
  }
  return undefined;
}

/** The words of each step, the command's name first. An unknown command takes all the rest. */
export async function splitChain(
  commands: Commands,
  argv: readonly string[],
  isFirst = true,
): Promise<(readonly string[])[]> {
  const [name = '', ...words] = argv;
  const command = await findCommand(commands, name);
  const end = command && (await endOfStep(commands, command, words, isFirst));
  if (end === undefined) return [argv];
  return [[name, ...words.slice(0, end)], ...(await splitChain(commands, words.slice(end + 1), false))];
}

/** Tells of what looks like a further step, but goes to the program that this one runs. */
export async function warnOfLostStep(commands: Commands, [name = '', ...words]: readonly string[]): Promise<void> {
  const args = Object.values((await findCommand(commands, name))?.args ?? {});
  if (!words.includes('--') || !args.some(({ kind }) => kind === 'program')) return;
  const program = words.slice(words.indexOf('--'));
  const lost = program.find((word, at) => program[at - 1] === THEN && Object.hasOwn(commands, word));
  if (lost !== undefined) warn(`'then ${lost}' comes after --, so it goes to the program and is no step of a chain`);
}
