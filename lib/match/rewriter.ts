// Replaces what a StreamSearch finds, piece by piece.
import type { Matcher, Span } from './matcher.js';
import { StreamSearch } from './stream-search.js';

/** A span of the traffic. One match makes several where sequences interrupt it. */
interface Edit extends Span {
  readonly first: boolean;
}

export class Rewriter {
  /** How much of the traffic has been taken. */
  taken = 0;
  private readonly search: StreamSearch;
  /** By start, the last first. */
  private readonly edits: Edit[] = [];
  private editedUpTo = 0;

  constructor(matchers: readonly Matcher[]) {
    this.search = new StreamSearch(matchers);
  }

  /** How much of the traffic can no longer change. */
  get settled(): number {
    return this.search.settled;
  }

  /** Looks at more traffic. After the `last`, everything is settled. */
  push(traffic: string, last = false): void {
    for (const { parts, replacement } of this.search.push(traffic, last)) {
      for (const [at, { start, end }] of parts.entries()) this.edits.push({ start, end, replacement, first: at === 0 });
    }
    this.edits.sort((a, b) => b.start - a.start || a.end - b.end);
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
      const start = Math.max(from, edit.start - offset);
      const end = Math.max(start, Math.min(edit.end - offset, piece.length));
      result += piece.slice(from, start) + (fresh ? (edit.replacement ?? '') : '');
      from = end;
      this.editedUpTo = Math.max(this.editedUpTo, edit.end);
      if (edit.end <= this.taken) continue;
      const behind = this.edits.findLastIndex((other) => other.start >= this.taken) + 1;
      this.edits.splice(behind, 0, { ...edit, start: this.taken, first: false });
    }
    return result + piece.slice(from);
  }
}
