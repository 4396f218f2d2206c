// Turns what the finder finds into marks. What is still being typed is marked at once, and unmarked if it proves harmless.
import type { TracedText } from '../match/traced-text.js';
import { widthOf } from '../screen/width.js';
import type { Finder } from './finder.js';
import { PART } from './known-values.js';
import { type Mark, type Marks, stars } from './marks.js';
import type { Secret, Span } from './secret.js';

/** How much of the text before a value tells that it is the same value, though it has been edited or drawn again. */
const LEAD = 40;

/** A value that the cursor is in. */
interface Growing {
  readonly lead: string;
  readonly value: string;
  readonly span: Span;
  readonly secret: Secret | undefined;
  /** Its tentative marks, from every time that it was drawn. */
  readonly origins: readonly number[];
  /** The origin of each of its characters as it stands. */
  readonly drawn: readonly number[];
}

export class Marker {
  /** Characters of secrets that had gone out before they were recognised, and what should show in their place. */
  readonly exposed = new Map<number, { mark: Mark; shown: string }>();
  private growing: Growing[] = [];

  constructor(
    private readonly finder: Finder,
    readonly marks: Marks,
    private readonly report: (secret: Secret) => void,
  ) {}

  /** Takes the present readings of the text around the cursor. Returns whether a value there may go on. */
  look(texts: readonly TracedText[]): boolean {
    const before = this.growing;
    const direct = texts.flatMap((text) =>
      this.finder.find(text.text, text.cursor).map((span) => ({ text, span, lead: leadOf(text, span) })),
    );
    const found = [...direct, ...direct.flatMap((one) => mirrored(one, texts))];
    this.growing = [];
    for (const old of before) {
      if (!found.some(({ span, lead }) => lead === old.lead && !span.secret === !old.span.secret))
        this.conclude(old, texts);
    }
    for (const { text, span, lead } of found) {
      const earlier = before.filter((old) => old.lead === lead && !span.secret === !old.span.secret);
      // What follows a value can show that its last characters were a closing quote.
      for (const old of earlier)
        if (text.text.startsWith(old.value, span.start)) this.unmark(old.drawn.slice(span.end - span.start));
      const carried = earlier.flatMap((old) => old.origins).filter((origin) => origin >= this.marks.released);
      const likely = earlier.find((old) => old.secret)?.secret;
      const secret = span.tentative ? likely : this.mark(text, span, likely);
      const fresh = span.tentative ? this.setMarks(text, span, undefined) : [];
      const origins = span.tentative ? [...new Set([...carried, ...fresh])] : [];
      if (!span.growing) continue;
      const drawn = Array.from({ length: span.end - span.start }, (_, at) => text.originAt(span.start + at));
      this.growing.push({ lead, value: text.text.slice(span.start, span.end), span, secret, origins, drawn });
    }
    return this.growing.length > 0;
  }

  /** Marks and remembers what is surely a secret. */
  mark(text: TracedText, span: Span, likely?: Secret): Secret {
    const { rule, start, end, secretStart } = span;
    const marked = this.marks.get(text.originAt(start))?.secret;
    if (marked && !marked.open && !span.growing && this.isMarked(text, span)) return marked;
    const same = span.secret ?? (marked?.rule === rule ? marked : likely);
    const secret =
      secretStart === undefined
        ? (same ?? { rule })
        : this.finder.remember(text.text.slice(secretStart, end), rule, same);
    if (secretStart !== undefined) {
      secret.open = span.growing;
      this.finder.cut.notice(text.text, secretStart, end, secret);
    }
    this.setMarks(text, span, secret);
    this.report(secret);
    return secret;
  }

  private isMarked(text: TracedText, { start, end }: Span): boolean {
    for (let index = start; index < end; index++) if (!this.marks.get(text.originAt(index))?.secret) return false;
    return true;
  }

  /** Returns the origins that got a mark. */
  private setMarks(text: TracedText, span: Span, secret: Secret | undefined): number[] {
    const { marks } = this;
    const characters = charactersOf(text, span);
    let first = !characters.some(({ origin }) => marks.get(origin));
    const fresh = [];
    for (const { origin, character, substitute, index } of characters) {
      const old = marks.get(origin);
      if (old?.secret) continue;
      if (origin >= marks.released || old) {
        marks.set(origin, { secret, first: old?.first ?? first, substitute });
        fresh.push(origin);
        first = false;
      } else if (secret && index >= (span.secretStart ?? 0)) {
        this.exposed.set(origin, { mark: { secret, first: false }, shown: substitute ?? stars(character) });
      }
    }
    return fresh;
  }

  private unmark(origins: readonly number[]): void {
    const { marks } = this;
    for (const origin of origins)
      if (origin >= marks.released && !marks.get(origin)?.secret) marks.set(origin, undefined);
  }

  /** A value is no longer found. If it still stands, what followed made it harmless. Otherwise it was erased as a secret. */
  private conclude({ lead, value, span, secret, origins }: Growing, texts: readonly TracedText[]): void {
    if (!span.tentative) return;
    // In a recording that was redacted live, stars take the place of the characters that had got out.
    const stands = ({ text }: TracedText): boolean =>
      text.includes(lead + value) || (value.includes('*') && text.includes(`${lead}*`));
    if (texts.some(stands) || span.substitute !== undefined) {
      this.unmark(origins);
    } else {
      const part = value.slice((span.secretStart ?? span.end) - span.start);
      this.report(span.secret ?? this.finder.remember(part.length >= PART ? part : '', span.rule, secret));
    }
  }
}

interface Sighting {
  readonly text: TracedText;
  readonly span: Span;
  readonly lead: string;
}

/** A value that has only begun is found at the cursor alone, but another pane may show the same typing. */
function mirrored({ text, span }: Sighting, texts: readonly TracedText[]): Sighting[] {
  if (!span.tentative || span.secret || span.secretStart !== undefined || span.end - span.start < PART) return [];
  const value = text.text.slice(span.start, span.end);
  return texts.flatMap((other) => {
    const start = other.cursor === undefined ? other.text.indexOf(value) : -1;
    const copy = { ...span, start, end: start + value.length };
    return start < 0 ? [] : { text: other, span: copy, lead: leadOf(other, copy) };
  });
}

const leadOf = ({ text }: TracedText, { start }: Span): string =>
  text
    .slice(Math.max(0, start - LEAD), start)
    .split('\n')
    .at(-1) ?? '';

/** The characters of a span that came from the traffic, each with its share of the substitute. */
function charactersOf(
  text: TracedText,
  { start, end, substitute }: Span,
): { origin: number; character: string; substitute: string | undefined; index: number }[] {
  const characters = [];
  let index = start;
  let column = 0;
  for (const character of text.text.slice(start, end)) {
    const origin = text.originAt(index);
    const width = substitute === undefined ? 0 : widthOf(character);
    if (origin >= 0)
      characters.push({ origin, character, substitute: substitute?.slice(column, column + width), index });
    index += character.length;
    column += width;
  }
  return characters;
}
