import { MORE, partialPattern } from './partial-pattern.js';
import { type Replacement, stepOver } from './replacement.js';

/** The longest match that is sure to be found, and so the most text that is ever undecided. */
const MAX_MATCH = 8192;

/** How much text before a match a lookbehind is sure to see. */
export const CONTEXT = 256;

export interface Rule {
  readonly pattern: RegExp;
  readonly replacement?: Replacement;
}

/** A stretch of text to change. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly replacement: string | undefined;
}

/** Finds one rule's matches in text that may go on. */
export class Matcher {
  private readonly whole: RegExp;
  private readonly partial: RegExp;

  constructor(private readonly rule: Rule) {
    const flags = `${rule.pattern.flags.replace(/[dgy]/g, '')}g`;
    this.whole = new RegExp(rule.pattern.source, flags);
    this.partial = partialPattern(this.whole);
  }

  /** Adds the matches in text that is complete. Empty ones do not count. */
  findAll(text: string, from: number, spans: Span[]): void {
    this.findBefore(Infinity, text, from, spans);
  }

  /** Adds the matches that are certain. Returns where to go on later, and how much of the text can no longer change. */
  findSoFar(text: string, from: number, spans: Span[]): { resume: number; settled: number } {
    // The derived pattern is slow, so it gets only the end.
    const tail = text.length - MAX_MATCH;
    const { partial } = this;
    const open = text + MORE;
    partial.lastIndex = from < tail ? Math.max(tail, this.findBefore(tail, text, from, spans)) : from;
    for (let match = partial.exec(open); match; match = partial.exec(open)) {
      if (partial.lastIndex < open.length) this.add(match, spans);
      else return { resume: Math.min(match.index, text.length), settled: Math.min(match.index, text.length) };
      partial.lastIndex = stepOver(match);
    }
    return { resume: text.length, settled: text.length };
  }

  private findBefore(limit: number, text: string, from: number, spans: Span[]): number {
    const { whole } = this;
    let next = from;
    whole.lastIndex = next;
    for (let match = whole.exec(text); match && match.index < limit; match = whole.exec(text)) {
      this.add(match, spans);
      next = stepOver(match);
      whole.lastIndex = next;
    }
    return next;
  }

  private add(match: RegExpExecArray, spans: Span[]): void {
    const start = match.index;
    const end = start + match[0].length;
    if (end > start) spans.push({ start, end, replacement: this.rule.replacement?.(match) });
  }
}
