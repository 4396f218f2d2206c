// termdebug's files are keywords, numbers, `>` and byte strings in C's quoting. Line breaks mean nothing.
import type { Damage } from '../../stream/damage.js';
import { explain, TermpipeError } from '../../stream/errors.js';
import { EVENT_TOO_LARGE, MAX_EVENT_BYTES } from '../../stream/limits.js';

export interface Token {
  readonly kind: 'word' | 'number' | 'string' | '>' | 'comment';
  /** For a string, its bytes as Latin-1. */
  readonly text: string;
  readonly line: number;
}

const SIMPLE = /[ \t\r\n]+|#[^\n]*|[a-z_]+|\d+|[^]/y;
const QUOTE_OR_ESCAPE = /["\\]/g;

const LETTERS: Record<string, string | undefined> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

const unescapeBytes = (body: string): string =>
  body.replace(
    /\\(?:([0-3][0-7]{0,2}|[4-7][0-7]?)|x([\da-fA-F]{1,2})|([^]))/g,
    (_, octal?: string, hex?: string, other?: string) => {
      if (other === 'x' || other === '\n') throw new TermpipeError('a string has a backslash that starts no escape');
      if (other !== undefined) return LETTERS[other] ?? other;
      return String.fromCharCode(octal === undefined ? parseInt(hex ?? '', 16) : parseInt(octal, 8));
    },
  );

/** Quotes bytes as tdrecord does. */
export const quoteBytes = (bytes: Buffer): string =>
  `"${bytes.toString('latin1').replace(/["\\]|[^ -~]/g, (byte) => ('"\\'.includes(byte) ? `\\${byte}` : `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`))}"`;

export class Tokenizer {
  line = 1;
  /** A token that may go on in the next piece. */
  private held = '';
  private inString = false;
  private body = '';

  constructor(private readonly damage: Damage) {}

  /** Whether the input has stopped inside a string. */
  get unfinished(): boolean {
    return this.inString;
  }

  *push(piece: string): Generator<Token> {
    const text = this.held + piece;
    let at = 0;
    while (at < text.length) {
      if (this.inString) {
        const end = this.endOfString(text, at);
        this.body += text.slice(at, end);
        if (this.body.length > MAX_EVENT_BYTES) throw this.damage.error(this.line, EVENT_TOO_LARGE);
        at = end;
        if (text[at] !== '"') break;
        at++;
        yield this.finishString();
        continue;
      }
      SIMPLE.lastIndex = at;
      const token = SIMPLE.exec(text)?.[0] ?? '';
      if (at + token.length === text.length && /^[\w#]/.test(token) && token.length < 100) break;
      if (at + token.length === text.length && token.startsWith('#')) {
        this.held = '#';
        return;
      }
      at += token.length;
      if (token === '"') this.inString = true;
      else if (token.startsWith('#')) yield { kind: 'comment', text: token, line: this.line };
      else if (/^\s/.test(token)) this.countLines(token);
      else yield { kind: token === '>' ? '>' : /^\d/.test(token) ? 'number' : 'word', text: token, line: this.line };
    }
    this.held = text.slice(at);
  }

  /** The place of the closing quote, or of as much as is sure to be inside. */
  private endOfString(text: string, from: number): number {
    QUOTE_OR_ESCAPE.lastIndex = from;
    while (QUOTE_OR_ESCAPE.test(text)) {
      const at = QUOTE_OR_ESCAPE.lastIndex - 1;
      if (text[at] === '"' || at === text.length - 1) return at;
      QUOTE_OR_ESCAPE.lastIndex++; // Steps over the escaped character.
    }
    return text.length;
  }

  private finishString(): Token {
    const { body, line } = this;
    this.body = '';
    this.inString = false;
    this.countLines(body);
    try {
      return { kind: 'string', text: unescapeBytes(body), line };
    } catch (error) {
      this.damage.bad(line, explain(error));
      return { kind: 'string', text: '', line };
    }
  }

  private countLines(text: string): void {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.line++;
  }
}
