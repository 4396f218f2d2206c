// The secrets that have been recognised, so that they are found again wherever they or parts of them show.
import type { Secret, Span } from './secret.js';

/** This many characters of a value give it away. A shorter value is found only whole, as a word. */
export const PART = 8;

/** Anything shorter would be found everywhere. */
const SHORTEST = 4;

/** Parts are kept in two generations of this many, about 15 MB each. */
const GENERATION = 200_000;

const FILTER_BITS = 22;

const isWordCharacter = (character = ''): boolean => /[\p{L}\p{N}]/u.test(character);

/** Rules, padding and our own stars say nothing. */
const isEmpty = (part: string): boolean => !/[\p{L}\p{N}]/u.test(part) && new Set(part).size < 3;

const slotOf = (start: number): number => Math.imul(start, 0x9e3779b1) >>> (32 - FILTER_BITS);

/** Rolls one more character into a number made of the last four. */
const rolled = (last: number, code: number): number => (last << 8) | (code & 0xff);

/** A slice would keep all the text that it was cut from in memory. */
const copied = (part: string): string => Buffer.from(part, 'utf16le').toString('utf16le');

const TOKEN_REST = /[\w+/=.-]*/y;

export class KnownValues {
  /** Goes up whenever something new is remembered. */
  version = 0;
  readonly rules = new Set<string>();
  private recent = new Map<string, Secret>();
  private older = new Map<string, Secret>();
  /** Tells by four characters whether a part may start with them, which spares most lookups. */
  private filter: Uint8Array | undefined;

  constructor(private readonly onForget: () => void) {}

  /** The secret that a value ends as. Different tokens of one kind often start alike. */
  secretOf(value: string): Secret | undefined {
    return this.lookUp(value.slice(-PART));
  }

  add(value: string, secret: Secret): void {
    const lines = value.split(/[\r\n]+/).map((line) => line.trim());
    for (const line of lines) {
      if (line.length >= SHORTEST && line.length < PART && lines.length === 1) this.addPart(line, secret);
      for (let at = 0; at + PART <= line.length; at++) this.addPart(line.slice(at, at + PART), secret);
    }
  }

  /** What lies wholly inside one of `covered`, which are in order, is not looked at. */
  find(text: string, covered: readonly Span[] = []): Span[] {
    const { filter } = this;
    const spans: Span[] = [];
    if (!filter) return spans;
    let last = 0;
    let next = 0;
    for (let at = 0; at < text.length; at++) {
      last = rolled(last, text.charCodeAt(at));
      const start = at - SHORTEST + 1;
      if (filter[slotOf(last)] === 0 || start < 0) continue;
      while ((covered[next]?.end ?? Infinity) < start + PART) next++;
      if ((covered[next]?.start ?? Infinity) > start) this.addHit(text, start, spans);
    }
    return spans.map((span) => this.withRest(text, span));
  }

  private lookUp(part: string): Secret | undefined {
    return this.recent.get(part) ?? this.older.get(part);
  }

  private addPart(part: string, secret: Secret): void {
    if (this.recent.has(part) || isEmpty(part)) return;
    if (!this.older.has(part)) this.version++;
    if (this.recent.size >= GENERATION) {
      if (this.older.size > 0) this.onForget();
      this.older = this.recent;
      this.recent = new Map();
    }
    this.recent.set(copied(part), secret);
    this.rules.add(secret.rule);
    let start = 0;
    for (let at = 0; at < SHORTEST; at++) start = rolled(start, part.charCodeAt(at));
    this.filter ??= new Uint8Array(2 ** FILTER_BITS);
    this.filter[slotOf(start)] = 1;
  }

  private addHit(text: string, start: number, spans: Span[]): void {
    for (let end = Math.min(text.length, start + PART); end >= start + SHORTEST; end--) {
      const whole = end - start < PART;
      if (whole && isWordCharacter(text[start - 1])) return;
      const secret = whole && isWordCharacter(text[end]) ? undefined : this.lookUp(text.slice(start, end));
      if (!secret) continue;
      const before = spans.at(-1);
      if (before && before.end > start) spans[spans.length - 1] = { ...before, secret, end: Math.max(before.end, end) };
      else spans.push({ rule: secret.rule, secret, start, end });
      return;
    }
  }

  /** A value whose start has gone from the screen while it was printed goes on as far as its characters do. */
  private withRest(text: string, span: Span): Span {
    if (!span.secret?.open || span.end - span.start < PART) return span;
    TOKEN_REST.lastIndex = span.end;
    const end = span.end + (TOKEN_REST.exec(text)?.[0].length ?? 0);
    return end === span.end ? span : { ...span, end, secretStart: span.start };
  }
}
