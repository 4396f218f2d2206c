import { Parser } from 'yargs/helpers';
import { explain, quote, TermpipeError } from '../stream/errors.js';
import type { Argument, Arguments, Values } from './command.js';
import { isBareMark, markedPlace, respell } from './getopt-forms.js';
import { warn } from './messages.js';
import { dashed, optionsOf, UsageError } from './usage.js';

/** The words given for each option and operand. */
export class Given extends Map<string, readonly string[]> {
  /** Where each option's values stand on the command line. */
  readonly places = new Map<string, readonly number[]>();
}

/** The command line ends before an option has its value. */
export class MissingValue extends UsageError {
  constructor(
    readonly key: string,
    readonly option: Argument,
  ) {
    super(`--${key} needs ${option.words.join(' ')}`);
  }
}

/** `--no-loop` is a name of its own, and an option takes the next word whatever that looks like. */
const CONFIGURATION = {
  'boolean-negation': false,
  'camel-case-expansion': false,
  'dot-notation': false,
  'nargs-eats-options': true,
  'parse-numbers': false,
  'populate--': true,
};

interface Parsed {
  readonly given: Given;
  /** The places in argv of the operands before any `--`. */
  readonly operands: readonly number[];
  readonly afterDashes: readonly string[];
}

function parse(args: Arguments, argv: readonly string[]): Parsed {
  const options = optionsOf(args);
  const respelled = argv.map((_, place) => respell(options, argv, place));
  const aliased = options.filter(([, { aliases }]) => aliases.length > 0);
  const parsed = Parser(
    respelled.map(({ word }) => word),
    {
      alias: Object.fromEntries(aliased.map(([name, { aliases }]) => [name, [...aliases]])),
      narg: Object.fromEntries(options.map(([name, { words }]) => [name, words.length])),
      configuration: CONFIGURATION,
    },
  );

  const operands = parsed._.flatMap((word) => markedPlace(String(word)) ?? []);
  const mistake = operands.map((place) => respelled[place]?.mistake).find(Boolean);
  if (mistake) throw new UsageError(mistake());

  const given = new Given();
  for (const [name, option] of options.filter(([key]) => Object.hasOwn(parsed, key))) {
    const found = [parsed[name] as unknown].flat();
    if (found.includes(undefined)) throw new MissingValue(name, option);
    const words = found.map(String);
    // A value that is itself spelled like an option has no mark, and gets the first place with that spelling.
    const places = words.map((word) => markedPlace(word) ?? argv.indexOf(word));
    const values = words.map((word, at) => {
      const place = places[at] ?? -1;
      return (isBareMark(word) ? respelled[place]?.attached : undefined) ?? argv[place] ?? word;
    });
    given.set(name, values);
    given.places.set(name, places);
  }
  return { given, operands, afterDashes: argv.slice(argv.length - (parsed['--']?.length ?? 0)) };
}

/** The command line without its first operand, if that is `word`. */
export function withoutFirstOperand(word: string, args: Arguments, argv: readonly string[]): string[] | undefined {
  const at = argv.findIndex((candidate, place) => {
    try {
      return candidate === word && parse(args, argv.slice(0, place + 1)).operands[0] === place;
    } catch {
      return false;
    }
  });
  return at < 0 ? undefined : argv.toSpliced(at, 1);
}

/** Sorts a command line into options and operands. Surplus operands are kept under the empty name. */
export function sortWords(args: Arguments, argv: readonly string[]): Given {
  const { given, operands, afterDashes } = parse(args, argv);
  const rest = operands.map((at) => argv[at] ?? '');
  const program = Object.keys(args).find((name) => args[name]?.kind === 'program');
  if (program === undefined) rest.push(...afterDashes);
  else given.set(program, afterDashes);
  const named = new Set(given.keys());
  for (const [name, { kind, many, applies }] of Object.entries(args)) {
    if (applies?.(rest, named) === false) given.set(name, []);
    else if (kind === 'operand' && rest.length > 0) {
      given.set(name, rest.splice(0, many ? Infinity : 1));
      named.add(name);
    }
  }
  return given.set('', rest);
}

/** Lets no value of an option be overridden in silence. The values are not shown, as one may be a secret. */
function checkRepeats(args: Arguments, given: Given): void {
  const repeats = optionsOf(args).filter(([name, { again }]) => again !== 'taken' && new Set(given.get(name)).size > 1);
  const [refused] = repeats.find(([, { again }]) => again === 'refused') ?? [];
  if (refused !== undefined) throw new UsageError(`${dashed(refused)} was given different values, and takes only one`);
  for (const [name] of repeats) warn(`${dashed(name)} was given different values; only the last counts`);
}

/** Checks the words and reads each into its value. */
export function readValues<A extends Arguments>(args: A, given: Given): Values<A> {
  const [surplus] = given.get('') ?? [];
  if (surplus !== undefined) throw new UsageError(`unexpected argument ${quote(surplus)}`);
  const entries = Object.entries(args).map(([name, { kind, words, optional, read }]) => {
    const label = kind === 'option' ? `--${name}` : words.join(' ');
    if (kind === 'operand' && !optional && !given.has(name)) throw new UsageError(`${label} is missing`);
    try {
      return [name, read(given.get(name), given.places.get(name))];
    } catch (error) {
      throw new TermpipeError(`${label}: ${explain(error)}`);
    }
  });
  checkRepeats(args, given);
  return Object.fromEntries(entries) as Values<A>;
}
