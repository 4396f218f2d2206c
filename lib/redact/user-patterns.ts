// The user's own patterns, in text that is whole and in text that is still being typed.
import { Matcher, type Span as Match } from '../match/matcher.js';
import { PART } from './known-values.js';
import type { Span } from './secret.js';

export interface UserPattern {
  readonly rule: string;
  readonly pattern: RegExp;
}

/** A shorter start would begin many harmless words. */
const SHORTEST_START = 4;

/** Masking a plain string this short from its eighth character on would hide too little of it. */
const SHORTEST_STRING = 10;

/** How many characters must be typed for a pattern to be known by its start. Infinity if it has no such start. */
function knownAfter({ source }: RegExp): number {
  const characters = /^(?:\\b)?((?:(?:[^\\^$.|?*+()[\]{}]|\\[^\w])(?![?*{]))*)/.exec(source)?.[1] ?? '';
  const { length } = characters.replace(/\\(.)/g, '$1');
  if (length < (characters === source ? SHORTEST_STRING : SHORTEST_START) || /(?<!\\)\|/.test(source)) return Infinity;
  return Math.min(length + 1, PART);
}

export class UserPatterns {
  readonly all: readonly { rule: string; matcher: Matcher; knownAfter: number }[];

  constructor(patterns: readonly UserPattern[]) {
    this.all = patterns.map(({ rule, pattern }) => ({
      rule,
      // The replacement only tells which rule it was.
      matcher: new Matcher({ pattern, replacement: () => rule }),
      knownAfter: knownAfter(pattern),
    }));
  }

  find(text: string): Span[] {
    return this.all.flatMap(({ rule, matcher }) => {
      const matches: Match[] = [];
      matcher.findAll(text, 0, matches);
      return matches.map(({ start, end }) => ({ rule, start, end, secretStart: start }));
    });
  }

  /** For a line up to the cursor: the matches that are known to have begun, and where one starts that only may have. */
  unfinished(line: string): { begun: Span[]; undecided: number } {
    const begun: Span[] = [];
    let undecided = line.length;
    for (const { rule, matcher, knownAfter } of this.all) {
      const start = matcher.findSoFar(line, 0, []).settled;
      if (knownAfter === Infinity) undecided = Math.min(undecided, start);
      else if (line.length - start >= knownAfter) begun.push({ rule, start, end: line.length });
    }
    return { begun, undecided };
  }
}
