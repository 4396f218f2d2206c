// Finds secrets in text by every means that was asked for, and remembers them.
import { literal } from '../match/pattern.js';
import { CutValues } from './cut-values.js';
import { Identity } from './identity.js';
import { KnownValues, PART } from './known-values.js';
import type { SearchOptions } from './options.js';
import { begunCredential, findCredentials, PRIVATE_KEY } from './rules/find.js';
import type { Secret, Span } from './secret.js';
import { SilentPrompts } from './silent-prompts.js';
import { UserPatterns } from './user-patterns.js';

/** What is found at the cursor needs no more of its line than this. */
const MAX_TYPED = 4096;

const covers = (outer: Span, inner: Span): boolean => outer.start <= inner.start && outer.end >= inner.end;

/** Those of `spans` that none of `others` covers. */
function apartFrom(spans: readonly Span[], others: readonly Span[]): readonly Span[] {
  const sorted = others.toSorted((a, b) => a.start - b.start);
  let at = 0;
  return spans.filter((span) => {
    while ((sorted[at]?.end ?? Infinity) < span.end) at++;
    const other = sorted[at];
    return !other || !covers(other, span);
  });
}

export class Finder {
  readonly patterns: UserPatterns;
  readonly identity: Identity | undefined;
  readonly findsCredentials: boolean;
  readonly prompts = new SilentPrompts();
  readonly cut = new CutValues();
  /** When checking: the text that an earlier redaction put in place of secrets. */
  replacedWith: string | undefined;
  private readonly known: KnownValues;
  private readonly allow: readonly RegExp[];

  constructor({ patterns = [], values = [], secrets, allow = [], identity, warn }: SearchOptions) {
    let warned = false;
    this.known = new KnownValues(() => {
      if (!warned) warn?.('there are too many secrets to remember; the oldest are now found only where a rule matches');
      warned = true;
    });
    this.allow = allow;
    this.identity = identity ? new Identity() : undefined;
    this.findsCredentials = secrets === true || patterns.length + values.length === 0;
    this.patterns = new UserPatterns([
      ...patterns.map((pattern, at) => ({ rule: `pattern-${at + 1}`, pattern })),
      // A terminal gets CR LF for each LF.
      ...values.map((value, at) => ({
        rule: `value-${at + 1}`,
        pattern: new RegExp(literal(value).replace(/\r?\n/g, '\\r*\\n'), 'u'),
      })),
    ]);
    for (const [at, value] of values.entries()) this.known.add(value, { rule: `value-${at + 1}` });
  }

  /** Changes whenever text that was clean may no longer be. */
  get version(): number {
    return this.known.version + (this.identity?.version ?? 0);
  }

  /** `text` is lines with no sequences. What the cursor touches may be unfinished. */
  find(text: string, cursor?: number): Span[] {
    const atCursor = (span: Span, certain = false): Span => {
      const growing = cursor !== undefined && span.start <= cursor && /^ *$/.test(text.slice(span.end, cursor));
      return growing ? { ...span, growing, tentative: !certain } : span;
    };
    const credentials = this.findsCredentials ? findCredentials(this.prompts.parted(text), this.continuesKey()) : [];
    const matched = [
      // A value that is not yet whole may still become an allowed one.
      ...credentials.map(({ certain, ...span }) => atCursor(span, certain && this.allow.length === 0)),
      ...this.patterns.find(text).map((span) => atCursor(span)),
      ...this.cut.find(text).map((span) => atCursor(span, true)),
    ];
    const begun = cursor === undefined ? [] : apartFrom(this.begun(text, cursor), matched);
    const found = [...matched, ...begun];
    const exempt = new Set(found.filter(({ start, end }) => this.isExempt(text.slice(start, end))));
    const sure = matched.filter(({ tentative }) => !tentative);
    const covered = [...sure, ...exempt].sort((a, b) => a.start - b.start);
    // The rest of a value that is still being printed is found from its last characters.
    const known = this.known.find(
      text,
      covered.filter(({ growing }) => !growing),
    );
    const again = apartFrom(known, covered).map((span) => atCursor(span, span.end - span.start >= PART));
    const names = apartFrom(this.identity?.find(text) ?? [], [...sure, ...again]).filter(
      ({ start, end }) => !this.isExempt(text.slice(start, end)),
    );
    return [...found.filter((span) => !exempt.has(span)), ...again, ...names.map((span) => atCursor(span))];
  }

  /** Only values that are known. */
  findKnown(text: string): Span[] {
    return this.known.find(text);
  }

  /** Where, before the cursor, a match may have started that cannot be told by its start. */
  undecided(text: string, cursor: number): number | undefined {
    const start = lineStart(text, cursor);
    const at = start + this.patterns.unfinished(text.slice(start, cursor)).undecided;
    return at < cursor ? at : undefined;
  }

  /** Whether a value is allowed, or is what an earlier redaction left. */
  isExempt(value: string): boolean {
    if (this.allow.some((pattern) => value.search(pattern) >= 0) || /^[*\s]*$/.test(value)) return true;
    const { replacedWith: left } = this;
    if (!left) return false;
    return left.includes(value) || (value.includes(left) && value.split(left).every(({ length }) => length < PART));
  }

  /** Remembers a value. `likely` is the secret that it seems to be more of. */
  remember(value: string, rule: string, likely?: Secret): Secret {
    const secret = this.known.secretOf(value) ?? likely ?? { rule };
    this.known.add(value, secret);
    return secret;
  }

  private continuesKey(): ((line: string) => boolean) | undefined {
    if (!this.known.rules.has(PRIVATE_KEY)) return undefined;
    return (line) =>
      this.known.find(line).some(({ rule, start, end }) => rule === PRIVATE_KEY && end - start >= 2 * PART);
  }

  /** The cursor may have gone back into a value to correct it. */
  private begun(text: string, cursor: number): Span[] {
    const rest = /^\S(\S+)/.exec(text.slice(Math.max(0, cursor - 1), cursor + MAX_TYPED))?.[1] ?? '';
    const whole = rest === '' || cursor === 0 ? [] : this.begunUpTo(text, cursor + rest.length);
    return whole.some(({ start }) => start < cursor) ? whole : this.begunUpTo(text, cursor);
  }

  private begunUpTo(text: string, upTo: number): Span[] {
    const offset = lineStart(text, upTo);
    const line = text.slice(offset, upTo);
    if (line === '') return [];
    const credential = this.findsCredentials ? begunCredential(this.prompts.parted(line)) : undefined;
    return [...(credential ? [credential] : []), ...this.patterns.unfinished(line).begun].map(
      ({ rule, start, end }) => ({
        rule,
        start: offset + start,
        end: offset + end,
        growing: true,
        tentative: true,
      }),
    );
  }
}

const lineStart = (text: string, at: number): number =>
  Math.max(at - MAX_TYPED, at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1);
