// The commands of a tape that act, each read as one of the runner's actions.
import { KEY_NAMES, keySequence } from '../../screen/keys.js';
import { aChoice, aWholeNumber, checked } from '../../stream/checks.js';
import { quote, TermpipeError } from '../../stream/errors.js';
import type { Micros } from '../../stream/time.js';
import { checkScreenshotName } from '../output-kinds.js';
import { type Action, type Delay, MAX_KEY_COUNT } from '../script.js';
import { goPattern, plainPattern } from './go-pattern.js';
import type { Scanner } from './scanner.js';
import { readTime, type Settings } from './settings.js';

/** What a command needs of the tape so far. */
export interface TapeState {
  readonly settings: Settings;
  /** What `Copy` has taken. */
  clipboard?: string;
}

type Command = (scanner: Scanner, where: string, state: TapeState) => Action | undefined;

/** The commands that lib/script/tape/read.ts deals with. */
export const DECLARATIONS = ['Set', 'Output', 'Require', 'Env', 'Source'] as const;

const KEYS = [...KEY_NAMES.filter((name) => name !== 'Esc'), 'Escape'];
const MODIFIERS = ['Ctrl', 'Alt', 'Shift'];
const NO_DELAY: Delay = [0, 0];

const ownTime = (scanner: Scanner): Micros | undefined => (scanner.take(/@/y) ? readTime(scanner) : undefined);

function delayOf(scanner: Scanner, { settings }: TapeState): Delay {
  const time = ownTime(scanner) ?? settings.TypingSpeed;
  return [time, time];
}

function countOf(scanner: Scanner): number {
  const { where } = scanner;
  return checked(where, scanner.count() ?? 1, aWholeNumber(0, MAX_KEY_COUNT));
}

const isKeyword = (name = ''): boolean => COMMANDS.has(name) || DECLARATIONS.some((each) => each === name);

/** Strings are joined by a space, across lines too. So VHS types a misspelt command that follows, without a word. */
function textOf(scanner: Scanner): string {
  const parts: string[] = [];
  while (!scanner.done && !isKeyword(scanner.nextName)) {
    const isStray = scanner.startsLine && !scanner.isAtQuote;
    if (isStray && !/^[A-Za-z.][\w./%-]*$/.test(scanner.nextWord)) break;
    if (isStray)
      scanner.warn(`${quote(scanner.nextWord)} is no command, so it is typed; if that is meant, put it in quotes`);
    // More likely it is a time after a misspelt Sleep.
    if (parts.length > 0 && /^\d/.test(scanner.nextWord)) throw scanner.expected('a command, or text in quotes');
    parts.push(scanner.quoted() ?? scanner.bare() ?? '');
  }
  if (parts.length === 0) throw scanner.expected('text in quotes');
  return parts.join(' ');
}

/** After `Alt` or `Shift`, each character of a string is a key. */
function chord(first: string): Command {
  return (scanner, where) => {
    const words = [first];
    while (scanner.take(/\+/y)) {
      const word = scanner.quoted() ?? (scanner.startsLine ? undefined : scanner.take(/\w+|\S/uy)?.[0]);
      if (word === undefined) throw scanner.expected('a key');
      words.push(word);
    }
    const key = words.pop() ?? '';
    if (words.length === 0) throw scanner.expected('a + and a key');
    const held = words.join('+');
    const keys = (KEYS.includes(key) || held.includes('Ctrl') ? [key] : Array.from(key)).map(
      (each) => `${held}+${each}`,
    );
    const unknown = keys.find((name) => keySequence(name, false) === undefined);
    if (unknown !== undefined) throw new TermpipeError(`${where}: a terminal has no key ${quote(unknown)}`);
    return { id: 'Key', where, keys: repeated(keys, countOf(scanner)), delay: NO_DELAY };
  };
}

const repeated = (keys: readonly string[], count: number): string[] => Array.from({ length: count }, () => keys).flat();

const key =
  (name: string): Command =>
  (scanner, where, state) => {
    const delay = delayOf(scanner, state);
    return { id: 'Key', where, delay, keys: repeated([name], countOf(scanner)) };
  };

const scroll =
  (step: number): Command =>
  (scanner, where, state) => {
    const delay = delayOf(scanner, state);
    return { id: 'ScrollView', where, step, delay, count: countOf(scanner) };
  };

const wait: Command = (scanner, where, { settings }) => {
  const aScope = (name: string): string => aChoice(['Line', 'Screen'])(name, name);
  const scope = scanner.take(/\+/y) ? scanner.value('Line or Screen', scanner.name, aScope) : 'Line';
  const timeout = ownTime(scanner) ?? settings.WaitTimeout;
  let shown = settings.WaitPattern;
  if (scanner.nextWord.startsWith('/'))
    shown = scanner.value('a /pattern/ that ends on its line', scanner.regex, goPattern);
  else if (scanner.isAtQuote) shown = scanner.value('text', scanner.quoted, plainPattern);
  return { id: 'Wait', where, shown, cursorLine: scope === 'Line', timeout };
};

const type: Command = (scanner, where, state) => {
  const delay = delayOf(scanner, state);
  return { id: 'Type', where, delay, text: textOf(scanner) };
};

const copy: Command = (scanner, _, state) => {
  state.clipboard = textOf(scanner);
  return undefined;
};

const paste: Command = (scanner, where, { clipboard }) => {
  if (clipboard === undefined)
    scanner.warn("Paste has no Copy before it, and the system's clipboard is not read", where);
  return { id: 'Type', where, text: clipboard ?? '', delay: NO_DELAY };
};

export const COMMANDS: ReadonlyMap<string, Command> = new Map<string, Command>([
  ...KEYS.map((name) => [name, key(name)] as const),
  ...MODIFIERS.map((name) => [name, chord(name)] as const),
  ['Type', type],
  ['Copy', copy],
  ['Paste', paste],
  ['ScrollUp', scroll(1)],
  ['ScrollDown', scroll(-1)],
  ['Sleep', (scanner, where) => ({ id: 'Sleep', where, duration: readTime(scanner) })],
  ['Wait', wait],
  ['Hide', (_, where) => ({ id: 'Hide', where })],
  ['Show', (_, where) => ({ id: 'Show', where })],
  [
    'Screenshot',
    (scanner, where) => ({
      id: 'Screenshot',
      where,
      path: scanner.value("a file's name", scanner.string, checkScreenshotName),
    }),
  ],
]);
