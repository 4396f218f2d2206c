// Backslash escapes in text from the command line, and replacement templates as Python's `re.sub` reads them.
import { quote, TermpipeError } from '../stream/errors.js';

/** Gives the text that stands in for a match. */
export type Replacement = (match: RegExpExecArray) => string;

const LETTERS: Record<string, string | undefined> = {
  ...{ a: '\x07', b: '\b', e: '\x1b', E: '\x1b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' },
  '\\': '\\',
};

const NUMBERED = String.raw`x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{[\da-fA-F]{1,6}\}|U[\da-fA-F]{8}`;

/** The character for what follows a backslash. Before punctuation, the backslash stays. */
function character(body: string): string {
  const code = /^[0-7]/.test(body) ? parseInt(body, 8) : parseInt(body.replace(/^.\{?/, ''), 16);
  if (code <= 0x10ffff) return String.fromCodePoint(code);
  const known = LETTERS[body] ?? (/^[^a-z\d]/i.test(body) ? `\\${body}` : undefined);
  if (known === undefined) throw new TermpipeError(`${quote(`\\${body}`)} is not an escape; write a backslash as \\\\`);
  return known;
}

/** Reads `\e`, `\n`, `\033`, `\x1b`, `\u00e9` and the like. */
export const unescape = (text: string): string =>
  text.replace(new RegExp(String.raw`\\(${NUMBERED}|[0-7]{1,3}|[^])`, 'g'), (_, body: string) => character(body));

/** Compiles a template in which `\1` and `\g<name>` stand for the pattern's groups, and `$` for itself. */
export function compileReplacement(template: string, pattern: RegExp): Replacement {
  const groups = new RegExp(`|${pattern.source}`, pattern.flags).exec('');
  const pieces = template.split(new RegExp(String.raw`\\(g<\w+>|${NUMBERED}|[0-3][0-7]{2}|0[0-7]?|\d\d?|[^])`));
  const parts = pieces.map((piece, at): Replacement => {
    const group = at % 2 === 1 ? /^(?:g<(\w+)>|([1-9]\d?))$/.exec(piece)?.slice(1).join('') : undefined;
    if (group === undefined) {
      const text = at % 2 === 1 ? character(piece) : piece;
      return () => text;
    }
    if (Number(group) < (groups?.length ?? 0)) return (match) => match[Number(group)] ?? '';
    if (group in (groups?.groups ?? {})) return (match) => match.groups?.[group] ?? '';
    throw new TermpipeError(`the replacement uses group ${quote(group)}, which the pattern does not have`);
  });
  return (match) => parts.reduce((text, part) => text + part(match), '');
}

/** Moves a global pattern past an empty match, which it would otherwise find again. */
export function stepOver(match: RegExpExecArray): number {
  return match.index + (match[0].length || ((match.input.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1));
}

/** `pattern` must be global. */
export function replaceAll(text: string, pattern: RegExp, replacement: Replacement): string {
  let result = '';
  let from = 0;
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    result += text.slice(from, match.index) + replacement(match);
    from = match.index + match[0].length;
    pattern.lastIndex = stepOver(match);
  }
  return from === 0 && result === '' ? text : result + text.slice(from);
}

/** Text as the options of `tinsert` and `treplace` ask for it. */
export const frameText = (values: { text: string; escapes: boolean; 'line-break': boolean }): string =>
  (values.escapes ? unescape(values.text) : values.text) + (values['line-break'] ? '\r\n' : '');
