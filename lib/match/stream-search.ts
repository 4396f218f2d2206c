// Searches one direction of a terminal's traffic by what it reads as: through colours, and whatever its pieces.
import { wholeLength } from '../screen/escapes.js';
import { MIB } from '../stream/limits.js';
import { CONTEXT, type Matcher, type Span } from './matcher.js';
import { IN_PLACE, STRING, UNSEEN } from './readable.js';

/** An unfinished sequence that is longer than this is read as text. */
const MAX_UNFINISHED = MIB;

/** From `seen` in the readable text and `raw` in the traffic, both go on together. -1 stands for a cursor move. */
interface Anchor {
  readonly seen: number;
  readonly raw: number;
}

export interface Found {
  readonly text: string;
  readonly replacement: string | undefined;
  /** Where it stands in the traffic. Sequences can interrupt it. */
  readonly parts: readonly { readonly start: number; readonly end: number; readonly text: string }[];
}

export class StreamSearch {
  /** How much of the traffic can hold no further match. */
  settled = 0;
  /** What the traffic after that reads as. */
  undecided = '';
  private unfinished = '';
  private parsed = 0;
  /** The readable text from offset `base` on. */
  private seen = '';
  private base = 0;
  private anchors: Anchor[] = [];
  private readonly resumes: number[];

  constructor(private readonly matchers: readonly Matcher[]) {
    this.resumes = matchers.map(() => 0);
  }

  /** Looks at more traffic. After the `last`, everything is settled. */
  push(traffic: string, last = false): Found[] {
    const text = this.unfinished + traffic;
    const whole = wholeLength(text);
    const length = last || text.length - whole > MAX_UNFINISHED ? text.length : whole;
    this.unfinished = text.slice(length);
    const inStrings = this.read(text.slice(0, length));

    const spans: Span[] = [];
    let settled = this.seen.length;
    for (const [at, matcher] of this.matchers.entries()) {
      const from = (this.resumes[at] ?? 0) - this.base;
      if (last) matcher.findAll(this.seen, from, spans);
      const found = last ? { resume: this.seen.length, settled } : matcher.findSoFar(this.seen, from, spans);
      this.resumes[at] = this.base + found.resume;
      settled = Math.min(settled, found.settled);
    }
    const matches = spans.map((span) => this.located(span));
    this.undecided = this.seen.slice(settled);
    this.settled = settled === this.seen.length ? this.parsed : this.rawOffset(this.base + settled);
    this.forget(Math.min(this.base + this.seen.length, ...this.resumes) - CONTEXT);
    return [...inStrings, ...matches];
  }

  /** Returns the matches within strings such as titles. */
  private read(text: string): Found[] {
    const inStrings: Found[] = [];
    let from = 0;
    const add = (part: string, raw: number): void => {
      if (part === '') return;
      this.anchors.push({ seen: this.base + this.seen.length, raw });
      this.seen += part;
    };
    for (const { 0: sequence, index } of text.matchAll(UNSEEN)) {
      add(text.slice(from, index), this.parsed + from);
      from = index + sequence.length;
      if (IN_PLACE.test(sequence)) continue;
      const opening = STRING.exec(sequence)?.[0];
      if (opening === undefined) add(sequence.endsWith('C') ? ' ' : '\n', -1);
      else inStrings.push(...this.searchString(sequence.slice(opening.length), this.parsed + index + opening.length));
    }
    add(text.slice(from), this.parsed + from);
    this.parsed += text.length;
    return inStrings;
  }

  private searchString(body: string, raw: number): Found[] {
    const spans: Span[] = [];
    for (const matcher of this.matchers) matcher.findAll(body.replace(/(?:\x07|\x1b\\)$/, ''), 0, spans);
    return spans.map(({ start, end, replacement }) => ({
      text: body.slice(start, end),
      replacement,
      parts: [{ start: raw + start, end: raw + end, text: body.slice(start, end) }],
    }));
  }

  /** The index of the anchor in force at an offset of the readable text. */
  private anchorAt(seen: number): number {
    let low = 0;
    let high = this.anchors.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.anchors[middle]?.seen ?? 0) <= seen) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private rawOffset(seen: number): number {
    const anchor = this.anchors.slice(this.anchorAt(seen)).find(({ raw }) => raw >= 0);
    return anchor ? anchor.raw + Math.max(0, seen - anchor.seen) : this.parsed;
  }

  private located({ start, end, replacement }: Span): Found {
    const from = this.base + start;
    const to = this.base + end;
    const parts = [];
    for (let at = this.anchorAt(from); at < this.anchors.length; at++) {
      const anchor = this.anchors[at];
      if (!anchor || anchor.seen >= to) break;
      if (anchor.raw < 0) continue;
      const shift = anchor.raw - anchor.seen;
      const stop = Math.min(to, this.anchors[at + 1]?.seen ?? to);
      const begin = Math.max(from, anchor.seen);
      parts.push({
        start: begin + shift,
        end: stop + shift,
        text: this.seen.slice(begin - this.base, stop - this.base),
      });
    }
    return { text: this.seen.slice(start, end), replacement, parts };
  }

  private forget(upTo: number): void {
    if (upTo <= this.base) return;
    this.seen = this.seen.slice(upTo - this.base);
    this.base = upTo;
    this.anchors = this.anchors.slice(this.anchorAt(upTo));
  }
}
