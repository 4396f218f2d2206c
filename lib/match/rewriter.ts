// Rewrites one direction of a terminal's traffic by what it reads as: through colours, and whatever its pieces.
import { SEQUENCE, wholeLength } from '../screen/escapes.js';
import { widthOf } from '../screen/width.js';
import { MIB } from '../stream/limits.js';
import { CONTEXT, type Matcher, type Span } from './matcher.js';

/** What is not text: sequences, and controls that neither print nor move. */
const UNSEEN = new RegExp(`${SEQUENCE.source}|[\\0\\x07\\x0e\\x0f]`, 'g');

/** The start of a string such as a window title, up to its text. */
const STRING = /^\x1b(?:\]\d*;?|[PX^_k])/;

/** Colours, modes, erasing in the line and character sets leave the cursor where it is. */
const IN_PLACE = /^(?:[^\x1b]|\x1b(?:\[[ -?]*[mKhlqX@P]|[ -/]+.|[=>7\\]))$/;

/** An unfinished sequence that is longer than this is read as text. */
const MAX_UNFINISHED = MIB;

/** Stars for printable text, as wide as it is. */
export const mask = (text: string): string => text.replace(/[^\x00-\x1f]+/g, (run) => '*'.repeat(widthOf(run)));

/** From `seen` in the readable text and `raw` in the traffic, both go on together. -1 stands for a cursor move. */
interface Anchor {
  readonly seen: number;
  readonly raw: number;
}

/** A span of the traffic. One match makes several where sequences interrupt it. */
interface Edit extends Span {
  readonly first: boolean;
}

export class Rewriter {
  /** How many matches have been changed. */
  count = 0;
  /** How much of the traffic can no longer change. */
  settled = 0;
  /** How much of it has been taken. */
  taken = 0;
  private unfinished = '';
  private parsed = 0;
  /** The readable text from offset `base` on. */
  private seen = '';
  private base = 0;
  private anchors: Anchor[] = [];
  private readonly resumes: number[];
  /** By start, the last first. */
  private edits: Edit[] = [];
  private editedUpTo = 0;

  constructor(private readonly matchers: readonly Matcher[]) {
    this.resumes = matchers.map(() => 0);
  }

  /** Looks at more traffic. After the `last`, everything is settled. */
  push(traffic: string, last = false): void {
    const text = this.unfinished + traffic;
    const whole = wholeLength(text);
    const length = last || text.length - whole > MAX_UNFINISHED ? text.length : whole;
    this.unfinished = text.slice(length);
    this.read(text.slice(0, length));

    const spans: Span[] = [];
    let settled = this.seen.length;
    for (const [at, matcher] of this.matchers.entries()) {
      const from = (this.resumes[at] ?? 0) - this.base;
      if (last) matcher.findAll(this.seen, from, spans);
      const found = last ? { resume: this.seen.length, settled } : matcher.findSoFar(this.seen, from, spans);
      this.resumes[at] = this.base + found.resume;
      settled = Math.min(settled, found.settled);
    }
    for (const span of spans) this.addEdits(span);
    this.edits.sort((a, b) => b.start - a.start || a.end - b.end);
    this.settled = settled === this.seen.length ? this.parsed : this.rawOffset(this.base + settled);
    this.forget(Math.min(this.base + this.seen.length, ...this.resumes) - CONTEXT);
  }

  /** The next piece of the traffic, rewritten. */
  take(piece: string): string {
    const offset = this.taken;
    this.taken += piece.length;
    let result = '';
    let from = 0;
    for (let edit = this.edits.at(-1); edit && edit.start < this.taken; edit = this.edits.at(-1)) {
      this.edits.pop();
      const fresh = edit.first && edit.start >= this.editedUpTo;
      if (fresh) this.count++;
      const start = Math.max(from, edit.start - offset);
      const end = Math.max(start, Math.min(edit.end - offset, piece.length));
      const replacement =
        edit.replacement === undefined ? mask(piece.slice(start, end)) : fresh ? edit.replacement : '';
      result += piece.slice(from, start) + replacement;
      from = end;
      this.editedUpTo = Math.max(this.editedUpTo, edit.end);
      if (edit.end <= this.taken) continue;
      const behind = this.edits.findLastIndex((other) => other.start >= this.taken) + 1;
      this.edits.splice(behind, 0, { ...edit, start: this.taken, first: false });
    }
    return result + piece.slice(from);
  }

  private read(text: string): void {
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
      else this.searchString(sequence.slice(opening.length), this.parsed + index + opening.length);
    }
    add(text.slice(from), this.parsed + from);
    this.parsed += text.length;
  }

  private searchString(body: string, raw: number): void {
    const spans: Span[] = [];
    for (const matcher of this.matchers) matcher.findAll(body.replace(/(?:\x07|\x1b\\)$/, ''), 0, spans);
    for (const span of spans) this.edits.push({ ...span, start: raw + span.start, end: raw + span.end, first: true });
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

  private addEdits({ start, end, replacement }: Span): void {
    const from = this.base + start;
    const to = this.base + end;
    let first = true;
    for (let at = this.anchorAt(from); at < this.anchors.length; at++) {
      const anchor = this.anchors[at];
      if (!anchor || anchor.seen >= to) break;
      if (anchor.raw < 0) continue;
      const shift = anchor.raw - anchor.seen;
      const stop = Math.min(to, this.anchors[at + 1]?.seen ?? to);
      this.edits.push({ start: Math.max(from, anchor.seen) + shift, end: stop + shift, replacement, first });
      first = false;
    }
  }

  private forget(upTo: number): void {
    if (upTo <= this.base) return;
    this.seen = this.seen.slice(upTo - this.base);
    this.base = upTo;
    this.anchors = this.anchors.slice(this.anchorAt(upTo));
  }
}
