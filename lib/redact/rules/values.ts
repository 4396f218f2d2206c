// Finds where a value ends, and the plain ways to judge it.
import { isPlaceholder, looksLikePath, looksLikeProse, looksRandom, mayBecomeHarmless } from './harmless.js';
import { after, type Reader, type Span, type Verdict } from './rule.js';

export interface Value extends Span {
  readonly text: string;
  readonly quote: string;
}

// A quote within a word is part of it. U+2500 to U+259F draw boxes.
const WORD = /(?:[^\s"'\\\u2500-\u259f]|["'](?=[A-Za-z\d])|\\(?!["\r\n]|$) ?)*/y;
const QUOTED: Record<string, RegExp> = {
  '"': /(?:[^"\\\r\n\u2500-\u259f]|\\.?)*/y,
  "'": /(?:[^'\\\r\n\u2500-\u259f]|''(?=\w)|\\(?:'(?=\w))?)*/y,
  '\\"': /(?:[^"\\\r\n\u2500-\u259f]|\\\\\\"|\\(?!"|$))*/y,
};
/** What begins the next command, field or tag. */
const NEXT = /&&|\|\||[;&,][A-Za-z_][a-z_.]{1,30}=(?!=|$)|\\[nr](?:$|\\n|[A-Z_]{2,40}=)|<\/[a-z]/;
const OPENERS: Record<string, string> = { ')': '(', ']': '[', '}': '{', '`': '`' };

export function matchAt(sticky: RegExp, line: string, at: number): string {
  sticky.lastIndex = at;
  return sticky.exec(line)?.[0] ?? '';
}

export const valueOf = (start: number, text: string, quote = ''): Value => ({
  start,
  end: start + text.length,
  text,
  quote,
});

/** Drops the punctuation of the text around a value. */
export function trimmed(word: string): string {
  let text = word.endsWith('):') ? word.slice(0, -1) : word;
  for (let count = 0; count < 4; count++) {
    const last = text.slice(-1);
    const opener = OPENERS[last];
    if (opener === undefined ? last !== ',' && last !== ';' : text.slice(0, -1).includes(opener)) break;
    text = text.slice(0, -1);
  }
  return text;
}

function inQuotes(line: string, at: number, quote: string, pattern: RegExp): Value {
  const text = matchAt(pattern, line, at);
  return valueOf(at, line.startsWith(quote, at + text.length) ? text : text.trimEnd(), quote);
}

/** A quoted string, or a word up to `stop`. */
export function valueAt(line: string, at: number, stop = NEXT): Value {
  const quote = line.startsWith('\\"', at) ? '\\"' : line.charAt(at);
  const quoted = QUOTED[quote];
  if (quoted) return inQuotes(line, at + quote.length, quote, quoted);
  // Looking near by first keeps a long line of short fields linear.
  const near = matchAt(WORD, line.slice(at, at + 256), 0);
  const word = near.length < 254 || stop.test(near) ? near : matchAt(WORD, line, at);
  const end = word.search(stop);
  return valueOf(at, trimmed(end < 0 ? word : word.slice(0, end)));
}

/** After this lead, anything but a stand-in is a secret. */
export function strong(text: string, typing: boolean): Verdict {
  if (isPlaceholder(text)) return 'harmless';
  if (typing && mayBecomeHarmless(text, true)) return 'harmless';
  return mayBecomeHarmless(text, false) ? 'likely' : 'certain';
}

export const weak = (text: string): Verdict =>
  looksRandom(text) && !isPlaceholder(text) && !looksLikePath(text) ? 'likely' : 'harmless';

/** Usage lines and sentences name an option's value in words. */
function argument(text: string, typing: boolean): Verdict {
  const described =
    /^(?:-|\[?(?:PASS\w*|TOKEN|SECRET|KEY|VALUE|STRING|pass(?:word|wd|phrase)?|token|options?|flag|and|but|also|with|name|file|user[_-]id|arg|value)\W{0,2}$|[<[][a-z-]+\W)/;
  return described.test(text) || (!text.includes(' ') && looksLikeProse(text)) ? 'harmless' : strong(text, typing);
}

type Judge = (text: string, typing: boolean) => Verdict;

const reading =
  (judge: Judge, find: (line: string, at: number) => Value): Reader =>
  (line, lead, typing) => {
    const { start, end, text } = find(line, after(lead));
    return { start, end, verdict: judge(text, typing) };
  };

export const anyWord = reading(strong, valueAt);
export const randomWord = reading(weak, valueAt);
export const anyArgument = reading(argument, valueAt);

/** Reads what the sticky pattern matches. */
export const matching = (sticky: RegExp, judge: Judge = strong): Reader =>
  reading(judge, (line, at) => valueOf(at, matchAt(sticky, line, at)));

/** Reads the second half of `user:password`. The lead's first group is the quote before both, if there is one. */
export const afterUser: Reader = (line, lead, typing) => {
  const quote = lead[1] ?? '';
  const quoted = QUOTED[quote];
  const { start, end, text } = quoted ? inQuotes(line, after(lead), quote, quoted) : valueAt(line, after(lead));
  return { start, end, verdict: argument(text, typing) };
};
