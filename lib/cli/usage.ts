// How a command is used: its options, its synopsis, and the error that shows the synopsis.
import { TermpipeError } from '../stream/errors.js';
import { type Argument, type Arguments, flag } from './command.js';

/** A mistake on the command line. */
export class UsageError extends TermpipeError {}

export type NamedOption = [name: string, option: Argument];

const STANDARD_OPTIONS = { help: flag('show this help', 'h'), version: flag('show the version', 'V') };

export const optionsOf = (args: Arguments): NamedOption[] =>
  Object.entries({ ...args, ...STANDARD_OPTIONS }).filter(([, { kind }]) => kind === 'option');

export const operandsOf = (args: Arguments): Argument[] => Object.values(args).filter(({ kind }) => kind !== 'option');

export const dashed = (name: string): string => (name.length === 1 ? `-${name}` : `--${name}`);

/** An option's names, letters first, with its value after the last: `s` and `start TIME`. */
export function labelParts(name: string, { aliases, words, optional }: Argument): string[] {
  const letters = aliases.filter((alias) => alias.length === 1);
  const names = [...letters, name, ...aliases.filter((alias) => alias.length > 1)];
  const value = optional ? `[=${words.join(' ')}]` : words.map((word) => ` ${word}`).join('');
  return names.map((part, at) => (at === names.length - 1 ? part + value : part));
}

/** An option as help and the manual show it: `-s, --start TIME`. */
export const optionLabel = (name: string, option: Argument): string => labelParts(name, option).map(dashed).join(', ');

export const operandLabel = ({ kind, words, many }: Argument): string =>
  `${kind === 'program' ? '-- ' : ''}${words.join(' ')}${many ? '...' : ''}`;

export function usage(name: string, args: Arguments): string {
  const operands = operandsOf(args).map((one) => (one.optional ? `[${operandLabel(one)}]` : operandLabel(one)));
  return [name, '[OPTION...]', ...operands].join(' ');
}
