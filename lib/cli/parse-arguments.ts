import { Parser } from 'yargs/helpers';
import { explain, quote, TermpipeError } from '../stream/errors.js';
import type { Arguments, Values } from './command.js';
import { warn } from './messages.js';
import { dashed, optionsOf, spellOut, UsageError } from './usage.js';

/** The words given for each option and operand. */
export class Given extends Map<string, readonly string[]> {
  /** The name of each option, in the order given. */
  order: readonly string[] = [];
}

/** Values stay as they were typed: `007` is no number and `a.b` no path into an object. */
const CONFIGURATION = {
  'boolean-negation': false,
  'camel-case-expansion': false,
  'dot-notation': false,
  'nargs-eats-options': true,
  'parse-numbers': false,
};

function givenOptions(args: Arguments, words: string[]): Given {
  const options = optionsOf(args);
  const parsed = Parser(words, {
    string: options.filter(([, option]) => option.words.length > 0).map(([name]) => name),
    narg: Object.fromEntries(options.map(([name, option]) => [name, option.words.length])),
    configuration: CONFIGURATION,
  });
  return new Given(
    options.flatMap(([name]) => (name in parsed ? [[name, [parsed[name] as unknown].flat(2).map(String)]] : [])),
  );
}

/** Sorts a command line into options and operands. Surplus operands are kept under the empty name. */
export function sortWords(args: Arguments, argv: readonly string[]): Given {
  const { options, names, operands, afterDashes } = spellOut(args, argv);
  const given = givenOptions(args, options);
  given.order = names;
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
      const places = given.order.flatMap((other, place) => (other === name ? [place] : []));
      return [name, read(given.get(name), places)];
    } catch (error) {
      throw new TermpipeError(`${label}: ${explain(error)}`);
    }
  });
  checkRepeats(args, given);
  return Object.fromEntries(entries) as Values<A>;
}
