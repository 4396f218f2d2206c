// The words of a tape. A line break is only white space, but it does end a string that lacks its closing quote.
import { checked } from '../../stream/checks.js';
import { quote, TermpipeError, type Warn } from '../../stream/errors.js';
import { type Micros, parseTime } from '../../stream/time.js';

const SPACE = /(?:\s|#.*)*/y;
const QUOTED = /(["'`])((?:(?!\1)[^\r\n])*)(\1?)/y;
const NAME = /[A-Za-z]\w*(?![\w./%-])/y;
const BARE = /[^\s"'`#]+/y;
const TIME = /(\d+\.?\d*|\.\d+)(?:[ \t]*(ms|s|m))?(?![\w.])/y;
const NUMBER = /(-?(?:\d+\.?\d*|\.\d+))(?:[ \t]*(?:px|%))?(?![\w.])/y;
const COUNT = /\d+(?![\w.])/y;
const REGEX = /\/((?:\\.|[^/\\\r\n])*)\//y;
const JSON_OBJECT = /\{[^}]*\}/y;

export class Scanner {
  private at = 0;
  private line = 1;
  private lineStart = 0;
  /** The line on which the last token ended, and the place just after it. */
  private lastLine = 0;
  private afterLast = '';

  constructor(
    private readonly text: string,
    readonly file: string,
    private readonly tell: Warn,
  ) {
    this.advance(this.peek(SPACE)?.[0] ?? '');
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  /** The file, line and column of the next token. */
  get where(): string {
    return `${this.file}:${this.line}:${Array.from(this.text.slice(this.lineStart, this.at)).length + 1}`;
  }

  /** Whether the next token is the first of its line. */
  get startsLine(): boolean {
    return this.done || this.line > this.lastLine;
  }

  /** The next token, if it could be a keyword. */
  get nextName(): string | undefined {
    return this.peek(NAME)?.[0];
  }

  get isAtQuote(): boolean {
    return this.peek(QUOTED) !== undefined;
  }

  warn(problem: string, where = this.where): void {
    this.tell(`${where}: ${problem}`);
  }

  /** What is wanted is not next. */
  expected(what: string): TermpipeError {
    if (this.startsLine) return new TermpipeError(`${this.afterLast}: ${what} is missing`);
    return new TermpipeError(`${this.where}: ${quote(this.nextWord)} is not ${what}`);
  }

  get nextWord(): string {
    return this.peek(/\S+/y)?.[0] ?? '';
  }

  /** Reads a value, and names its place if `use` refuses it. */
  value<T, R>(what: string, read: () => T | undefined, use: (value: T) => R): R {
    const { where } = this;
    const value = read();
    if (value === undefined) throw this.expected(what);
    return checked(where, value, () => use(value));
  }

  take(pattern: RegExp): RegExpExecArray | undefined {
    const found = this.peek(pattern);
    if (!found) return undefined;
    this.advance(found[0]);
    this.lastLine = this.line;
    this.afterLast = this.where;
    this.advance(this.peek(SPACE)?.[0] ?? '');
    return found;
  }

  readonly name = (): string | undefined => this.take(NAME)?.[0];

  /** It has no escapes. */
  readonly quoted = (): string | undefined => {
    if (this.peek(QUOTED)?.[3] === '') this.warn('the quote is not closed, so the text ends with its line');
    return this.take(QUOTED)?.[2];
  };

  readonly bare = (): string | undefined => this.take(BARE)?.[0];

  /** In quotes, or a word on the same line. */
  readonly string = (): string | undefined => this.quoted() ?? (this.startsLine ? undefined : this.bare());

  /** Seconds, if it has no unit. */
  readonly time = (): Micros | undefined => {
    const { where } = this;
    const [, amount, unit = ''] = this.take(TIME) ?? [];
    return amount === undefined ? undefined : checked(where, amount, () => parseTime(amount + unit));
  };

  readonly number = (): number | undefined => {
    const digits = this.take(NUMBER)?.[1];
    return digits === undefined ? undefined : Number(digits);
  };

  readonly count = (): number | undefined => {
    const digits = this.take(COUNT)?.[0];
    return digits === undefined ? undefined : Number(digits);
  };

  readonly regex = (): string | undefined => this.take(REGEX)?.[1];

  /** It is flat, so it ends at the first `}`. */
  readonly json = (): string | undefined => this.take(JSON_OBJECT)?.[0];

  private peek(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text) ?? undefined;
  }

  private advance(over: string): void {
    const lines = over.split('\n');
    this.at += over.length;
    this.line += lines.length - 1;
    if (lines.length > 1) this.lineStart = this.at - (lines.at(-1)?.length ?? 0);
  }
}
