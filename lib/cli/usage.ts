// yargs reads `-ofile` as five flags and has no optional values, so options are first spelled out by getopt's rules.
import { quote, TermpipeError } from '../stream/errors.js';
import { suggest } from '../stream/suggest.js';
import { type Argument, type Arguments, flag } from './command.js';

/** A mistake on the command line. */
export class UsageError extends TermpipeError {}

const STANDARD_OPTIONS = { help: flag('show this help', 'h'), version: flag('show the version', 'V') };

export const optionsOf = (args: Arguments): [string, Argument][] =>
  Object.entries({ ...args, ...STANDARD_OPTIONS }).filter(([, { kind }]) => kind === 'option');

export const dashed = (name: string): string => (name.length === 1 ? `-${name}` : `--${name}`);

export interface Words {
  /** Each option as `--name` and then its values. */
  readonly options: string[];
  /** The name of each option, in the order given. */
  readonly names: string[];
  /** The places in argv of the operands before any `--`. */
  readonly operands: number[];
  readonly afterDashes: readonly string[];
}

export function spellOut(args: Arguments, argv: readonly string[]): Words {
  const known = optionsOf(args);
  const options: string[] = [];
  const names: string[] = [];
  const operands: number[] = [];
  let at = 0;

  const find = (name: string, long: boolean): [string, Argument] => {
    const found = known.find(
      ([key, { aliases }]) => name.length > 1 === long && (key === name || aliases.includes(name)),
    );
    if (found) return found;
    const meant = long
      ? suggest(
          name,
          known.map(([key]) => key),
        )
      : undefined;
    throw new UsageError(
      `unknown option ${quote((long ? '--' : '-') + name)}${meant ? ` (did you mean --${meant}?)` : ''}`,
    );
  };
  const add = ([name, { words, optional, detached }]: [string, Argument], attached: string | undefined): void => {
    const values = attached === undefined ? [] : [attached];
    if (values.length > words.length) throw new UsageError(`--${name} takes no value`);
    if (optional && values.length === 0) values.push(detached?.test(argv[at + 1] ?? '') ? (argv[++at] ?? '') : '');
    while (values.length < words.length) {
      const value = argv[++at];
      if (value === undefined) throw new UsageError(`--${name} needs ${words.join(' ')}`);
      values.push(value);
    }
    options.push(`--${name}`, ...values);
    names.push(name);
  };

  for (; at < argv.length && argv[at] !== '--'; at++) {
    const word = argv[at] ?? '';
    if (/^--[a-z]/i.test(word)) {
      const [, name = '', value] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
      add(find(name, true), value);
    } else if (/^-[a-z]/i.test(word)) {
      for (let letter = 1; letter < word.length; letter++) {
        const found = find(word.charAt(letter), false);
        const takesValue = found[1].words.length > 0;
        add(found, takesValue && letter + 1 < word.length ? word.slice(letter + 1).replace(/^=/, '') : undefined);
        if (takesValue) break;
      }
    } else {
      operands.push(at);
    }
  }
  return { options, names, operands, afterDashes: argv.slice(at + 1) };
}

/** The command line without its first operand, if that is `word`. */
export function withoutFirstOperand(word: string, args: Arguments, argv: readonly string[]): string[] | undefined {
  const at = argv.findIndex((candidate, place) => {
    try {
      return candidate === word && spellOut(args, argv.slice(0, place + 1)).operands[0] === place;
    } catch {
      return false;
    }
  });
  return at < 0 ? undefined : argv.toSpliced(at, 1);
}
