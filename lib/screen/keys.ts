// The keys of a terminal, by name and by what xterm sends for them (ctlseqs, "PC-Style Function Keys").
import { printable } from '../stream/errors.js';
import { CSI, ESC } from './escapes.js';

const SS3 = `${ESC}O`;

/** Keys that send `CSI letter`, or `SS3 letter` in application-cursor mode. */
const CURSOR_KEYS = { Up: 'A', Down: 'B', Right: 'C', Left: 'D', Home: 'H', End: 'F' };

/** Keys that send `SS3 letter`. */
const FIRST_FUNCTION_KEYS = { F1: 'P', F2: 'Q', F3: 'R', F4: 'S' };

/** Keys that send `CSI number ~`. */
const NUMBERED_KEYS = {
  ...{ Insert: '2', Delete: '3', PageUp: '5', PageDown: '6' },
  ...{ F5: '15', F6: '17', F7: '18', F8: '19', F9: '20', F10: '21', F11: '23', F12: '24' },
};

const CHARACTER_KEYS = { Enter: '\r', Tab: '\t', Backspace: '\x7f', Esc: ESC };

/** The bits of a modifier parameter, which is their sum plus one. */
const MODIFIERS = { Ctrl: 4, Alt: 2, Shift: 1 };

/** What other terminals send for some keys. */
const OTHER_NAMES: Record<string, string | undefined> = {
  '\n': 'Enter',
  '\0': 'Ctrl-Space',
  [`${CSI}Z`]: 'Shift-Tab',
  [`${CSI}1~`]: 'Home',
  [`${CSI}4~`]: 'End',
};

/** One key, or one answer or mouse report of the terminal. */
const KEY = /\x1b(?:[\]P][^\x07\x1b]+(?:\x07|\x1b\\)|\[M[^]{3}|\[[ -?]*[@-~]|O[A-Z]|[^\x1b])?|[^]/gu;

export const splitKeys = (input: string): string[] => input.match(KEY) ?? [];

const nameIn = (keys: Record<string, string>, sent: string): string | undefined =>
  Object.keys(keys).find((name) => keys[name] === sent);

/** A key's name, or the character itself if it is printable. Undefined for what the terminal sends by itself. */
export function keyName(key: string): string | undefined {
  const known = OTHER_NAMES[key] ?? nameIn(CHARACTER_KEYS, key);
  if (known !== undefined) return known;
  if (!key.startsWith(ESC)) return key < ' ' ? `Ctrl-${String.fromCharCode(key.charCodeAt(0) + 0x40)}` : printable(key);
  if (Array.from(key).length === 2) return `Alt-${keyName(key.slice(1)) ?? ''}`;
  const [, number = '', modifier = '1', final = ''] = /^\x1b[[O](\d*)(?:;(\d+))?([A-Z~])$/.exec(key) ?? [];
  // A cursor report looks like F3 with a modifier.
  if (final === 'R' && number !== '') return undefined;
  const name =
    final === '~' ? nameIn(NUMBERED_KEYS, number) : nameIn({ ...CURSOR_KEYS, ...FIRST_FUNCTION_KEYS }, final);
  const held = Object.entries(MODIFIERS).flatMap(([word, bit]) => ((Number(modifier) - 1) & bit ? [word] : []));
  return name && [...held, name].join('-');
}

/** Input as a reader would say it: `ls -l<Enter><Ctrl-C>`. */
export const describeKeys = (input: string): string =>
  splitKeys(input)
    .map((key) => {
      const name = keyName(key) ?? '';
      return name === key || name === '' ? name : `<${name}>`;
    })
    .join('');

const SYNONYMS: Record<string, string | undefined> = {
  return: 'enter',
  escape: 'esc',
  del: 'delete',
  ins: 'insert',
  pgup: 'pageup',
  pgdn: 'pagedown',
  c: 'ctrl',
  control: 'ctrl',
  m: 'alt',
  meta: 'alt',
  s: 'shift',
};

export const KEY_NAMES = Object.keys({
  ...CHARACTER_KEYS,
  Space: ' ',
  ...CURSOR_KEYS,
  ...FIRST_FUNCTION_KEYS,
  ...NUMBERED_KEYS,
});

function sentBy<T>(keys: Record<string, T>, word: string): T | undefined {
  const name = word
    .toLowerCase()
    .replace('_', '')
    .replace(/^arrow/, '');
  return Object.entries(keys).find(([known]) => known.toLowerCase() === (SYNONYMS[name] ?? name))?.[1];
}

function withControl(character: string): string | undefined {
  if (/^[ @-_a-z]$/.test(character)) return String.fromCharCode(character.charCodeAt(0) & 0x1f);
  if (/^\d$/.test(character)) return '01\0\x1b\x1c\x1d\x1e\x1f\x7f9'.charAt(Number(character));
  return { '?': '\x7f', '/': '\x1f', '-': '\x1f', '\x7f': '\b', '\r': '\r', '\t': '\t' }[character];
}

/** What a key such as `Up`, `F5`, `Ctrl-c` or `Alt+Left` sends. Undefined if there is no such key. */
export function keySequence(name: string, applicationCursor: boolean): string | undefined {
  const words = name.replace(/^\^(?=.$)/, 'Ctrl-').split(/(?<=\w)[-+](?=.)/);
  const key = words.pop() ?? '';
  const bits = words.reduce((sum, word) => sum + (sentBy(MODIFIERS, word) ?? NaN), 0);
  if (Number.isNaN(bits)) return undefined;
  const cursor = sentBy(CURSOR_KEYS, key);
  const number = sentBy(NUMBERED_KEYS, key);
  const letter = cursor ?? sentBy(FIRST_FUNCTION_KEYS, key);
  if (letter) return bits > 0 ? `${CSI}1;${bits + 1}${letter}` : (cursor && !applicationCursor ? CSI : SS3) + letter;
  if (number) return `${CSI}${number}${bits > 0 ? `;${bits + 1}` : ''}~`;
  let sent = Array.from(key).length === 1 ? key : sentBy({ ...CHARACTER_KEYS, Space: ' ' }, key);
  if (bits & MODIFIERS.Shift) sent = sent === '\t' ? `${CSI}Z` : sent?.toUpperCase();
  if (bits & MODIFIERS.Ctrl) sent = sent && withControl(sent);
  return sent && bits & MODIFIERS.Alt ? ESC + sent : sent;
}

/** Whether this is a terminal's answer to a query. */
export const isAnswer = (key: string): boolean => /^\x1b(?:[\]P].|\[[?>=]?[\d;]+(?:[Rcnt]|\$y)$|\[\?\d+u$)/.test(key);

/** What was typed, without what the terminal answered to queries. */
export const withoutAnswers = (input: string): string =>
  splitKeys(input)
    .filter((key) => !isAnswer(key))
    .join('');
