// Respells, one word at a time, the forms of getopt that yargs lacks. It reads `-ofile` as five flags and `-1:30` as an
// option, has no optional values, and forgets where a word stood. Which words are values is left for yargs to say.
import { quote } from '../stream/errors.js';
import { suggest } from '../stream/suggest.js';
import type { NamedOption } from './usage.js';

export interface Respelled {
  /** What yargs is given. */
  readonly word: string;
  /** The value within the word, if it proves to be an option. */
  readonly attached?: string;
  /** What is wrong with the word, unless it proves to be a value or follows `--`. */
  readonly mistake?: () => string;
}

/** Stands for a word or its attached value, by its place in argv. No real argument can hold a NUL. */
const MARK = '\0';

/** The place that a word from yargs stands for, unless it was passed as typed. */
export function markedPlace(word: string): number | undefined {
  const at = word.indexOf(MARK);
  return at < 0 ? undefined : Number(word.slice(at + 1));
}

/** Whether yargs took this from after an `=`, or was given the mark alone. */
export const isBareMark = (word: string): boolean => word.startsWith(MARK);

const findOption = (options: readonly NamedOption[], name: string): NamedOption | undefined =>
  options.find(([key, { aliases }]) => key === name || aliases.includes(name));

function unknownLongOption(options: readonly NamedOption[], name: string): string {
  const names = options.map(([key]) => key);
  const meant = suggest(name, names);
  return `unknown option ${quote(`--${name}`)}${meant ? ` (did you mean --${meant}?)` : ''}`;
}

export function respell(options: readonly NamedOption[], argv: readonly string[], place: number): Respelled {
  const word = argv[place] ?? '';
  const mark = `${MARK}${place}`;

  const withValue = (head: string, [name, option]: NamedOption, attached: string | undefined): Respelled => {
    if (attached === undefined) {
      const isLeftOut = option.optional && !option.detached?.test(argv[place + 1] ?? '');
      return isLeftOut ? { word: `${head}=${mark}`, attached: '' } : { word };
    }
    if (option.words.length === 0) return { word: mark, mistake: () => `--${name} takes no value` };
    return { word: `${head}=${mark}`, attached };
  };

  if (/^--[a-z]/i.test(word)) {
    const [, name = '', attached] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    const found = name.length > 1 ? findOption(options, name) : undefined;
    if (!found) return { word: mark, mistake: () => unknownLongOption(options, name) };
    return withValue(`--${name}`, found, attached);
  }
  if (!/^-[a-z]/i.test(word)) return { word: word === '--' ? word : mark };
  for (let end = 2; end <= word.length; end++) {
    const letter = word.charAt(end - 1);
    const found = findOption(options, letter);
    if (!found) return { word: mark, mistake: () => `unknown option ${quote(`-${letter}`)}` };
    if (found[1].words.length === 0) continue;
    return withValue(word.slice(0, end), found, end < word.length ? word.slice(end).replace(/^=/, '') : undefined);
  }
  return { word };
}
