// Patterns are written as for Python's `re`, which asciinema-scene and asciinema-scripted use, and run as RegExp.
import { explain, quote, TermpipeError } from '../stream/errors.js';

export interface PatternOptions {
  /** Take the pattern as a plain string. */
  readonly fixed?: boolean;
  readonly ignoreCase?: boolean;
  /** For text of many lines, as a terminal gets it: `^`, `$` and `.` stop at CR and at LF. */
  readonly lines?: boolean;
}

const WORD = '\\p{L}\\p{N}_';
const BOUNDARY = `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`;

/** Escapes that mean something else, or nothing, to RegExp. Python's classes cover all of Unicode. */
const ESCAPES: Record<string, string> = {
  a: '\\x07',
  e: '\\x1b',
  d: '\\p{Nd}',
  D: '\\P{Nd}',
  w: `[${WORD}]`,
  W: `[^${WORD}]`,
  b: BOUNDARY,
  B: `(?!${BOUNDARY})`,
  A: '(?<![^])',
  Z: '(?![^])',
  z: '(?![^])',
};

const POSIX_CLASSES: Record<string, string> = {
  alpha: '\\p{L}',
  digit: '0-9',
  alnum: '\\p{L}0-9',
  upper: '\\p{Lu}',
  lower: '\\p{Ll}',
  space: '\\s',
  blank: ' \\t',
  xdigit: '0-9a-fA-F',
  cntrl: '\\p{Cc}',
  punct: '!-\\/:-@\\[-`{-~',
};

const IN_LINES: Record<string, string> = { '.': '[^\\r\\n]', '^': '(?<![^\\r\\n])', $: '(?![^\\r\\n])' };

const ESCAPE = String.raw`\\(?:[0-3][0-7]{2}|0[0-7]?|\d\d?|x\w\w|u\{\w+\}|u\w{4}|U\w{8}|[pP]\{[\w=]+\}|k<\w+>|[^])`;
const CLASS = String.raw`\[\^?\]?(?:\[:\w+:\]|\\[^]|[^\]\\])*\]`;
const TOKEN = new RegExp(
  String.raw`${ESCAPE}|${CLASS}|\(\?P=\w+\)|\(\?#[^)]*\)|\(\?P<|\{(?:\d+,?\d*|,\d*)\}|[^]`,
  'uy',
);
const CLASS_ITEM = new RegExp(String.raw`\[:\w+:\]|${ESCAPE}|[^]`, 'gu');

const codePoint = (value: number): string => `\\u{${value.toString(16)}}`;

/** Escapes the characters that RegExp gives a meaning. */
export const literal = (text: string): string => text.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&');

function translateEscape(token: string, ascii: boolean): string {
  const body = token.slice(1);
  if (/^(0|[0-7]{3}$)/.test(body)) return codePoint(parseInt(body, 8));
  if (/^U\w{8}$/.test(body)) return codePoint(parseInt(body.slice(1), 16));
  // With the u flag, RegExp refuses a backslash before punctuation that needs none.
  if (!/^[a-z\d]/i.test(body)) return codePoint(body.codePointAt(0) ?? 0);
  return ascii && /^[dwb]$/i.test(body) ? token : (ESCAPES[body] ?? token);
}

function translateClass(token: string, ascii: boolean): string {
  const negated = token.startsWith('[^');
  const items: string[] = token.slice(negated ? 2 : 1, -1).match(CLASS_ITEM) ?? [];
  const isSet = (item = ''): boolean => /^(\\[dswp]|\[:)/i.test(item);
  const members = items.map((item, at) => {
    if (item === '-' && (isSet(items[at - 1]) || isSet(items[at + 1]))) return '\\-';
    if (item === '\\b' || (ascii && isSet(item) && item.length === 2)) return item;
    if (item === '\\w' || item === '\\W') return item === '\\w' ? WORD : '';
    if (item.startsWith('[:')) return POSIX_CLASSES[item.slice(2, -2)] ?? item;
    return item.startsWith('\\') ? translateEscape(item, ascii) : literal(item);
  });
  if (ascii || !items.includes('\\W')) return `[${negated ? '^' : ''}${members.join('')}]`;
  // A class cannot hold another that is negated.
  return negated ? `(?:(?![${members.join('')}])[${WORD}])` : `(?:[${members.join('')}]|[^${WORD}])`;
}

function translateToken(token: string, flags: string): string {
  if (token.length > 1) {
    if (token.startsWith('\\')) return translateEscape(token, flags.includes('a'));
    if (token.startsWith('[')) return translateClass(token, flags.includes('a'));
    if (token.startsWith('(?P=')) return `\\k<${token.slice('(?P='.length, -1)}>`;
    if (token.startsWith('(?#')) return '';
    return token === '(?P<' ? '(?<' : token.replace('{,', '{0,');
  }
  if (flags.includes('L') && token in IN_LINES && !(token === '.' && flags.includes('s'))) return IN_LINES[token] ?? '';
  // To Python only LF ends a line, and `$` also matches before a last one. RegExp counts CR too.
  if (token === '.') return flags.includes('s') ? '[^]' : '[^\\n]';
  if (token === '^') return flags.includes('m') ? '(?<![^\\n])' : '^';
  if (token === '$') return flags.includes('m') ? '(?![^\\n])' : '(?=\\n?$)';
  return '{}]'.includes(token) ? literal(token) : token;
}

/** The tokens of a pattern, each in RegExp's syntax, and the letters of its leading `(?flags)`. */
function translate(pattern: string, lines: boolean): { tokens: string[]; flags: string } {
  const flags = /^(\(\?[aimsux]+\))*/.exec(pattern)?.[0] ?? '';
  const tokens: string[] = [];
  let inComment = false;
  for (let at = flags.length; at < pattern.length;) {
    TOKEN.lastIndex = at;
    const token: string = inComment ? pattern.charAt(at) : (TOKEN.exec(pattern)?.[0] ?? '');
    at += token.length;
    if (flags.includes('x') && (inComment || /^[\s#]$/.test(token)))
      inComment = inComment ? token !== '\n' : token === '#';
    else tokens.push(translateToken(token, lines ? `${flags}L` : flags));
  }
  return { tokens, flags };
}

/** Compiles a pattern in Python's syntax to a global RegExp. */
export function compilePattern(pattern: string, { fixed, ignoreCase, lines = false }: PatternOptions = {}): RegExp {
  const { tokens, flags } = fixed ? { tokens: [literal(pattern)], flags: '' } : translate(pattern, lines);
  try {
    return new RegExp(tokens.join(''), ignoreCase || flags.includes('i') ? 'giu' : 'gu');
  } catch (error) {
    const reason = explain(error).split(': ').at(-1)?.toLowerCase() ?? '';
    if (/\(\?(?:[>(]|[a-z-]+:)|[*+?}]\+|\\N\{/.test(pattern))
      throw new TermpipeError(`${quote(pattern)} uses syntax that is not supported; see termpipe(1)`);
    throw new TermpipeError(
      `${quote(pattern)} is not a regular expression (${reason}); put \\ before a sign that is plain text, or use --fixed where there is one`,
    );
  }
}
