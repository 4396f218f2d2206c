// Tells when an edit of text changed nothing, and why.
import { UNSEEN } from '../match/readable.js';
import type { Warn } from '../stream/errors.js';

/** Output is searched in stretches of this length, each with the end of the one before. */
const STRETCH = 64 * 1024;
const OVERLAP = 1024;

export class ChangeWatch {
  changed = false;
  private matched = false;
  private matchedAcross = false;
  private text = '';

  constructor(
    private readonly pattern: RegExp,
    private readonly warn: Warn | undefined,
  ) {}

  /** Whether a frame's text matches. Call it for each output frame in the ranges. */
  matches(text: string): boolean {
    const matches = text.search(this.pattern) >= 0;
    this.matched ||= matches;
    if (this.warn && !this.matched && !this.matchedAcross) this.text += text;
    if (this.text.length > STRETCH) this.searchAcross();
    return matches;
  }

  /** `despiteMatches` says why matches made no difference. */
  finish(despiteMatches?: string): void {
    if (this.changed) return;
    this.searchAcross();
    const unmatched = this.matchedAcross
      ? 'the text matches only across frames or through colours, where ttext-replace --across finds it'
      : 'no output frame matches';
    this.warn?.(`nothing was changed: ${(this.matched ? despiteMatches : undefined) ?? unmatched}`);
  }

  private searchAcross(): void {
    const readable = this.text.replace(UNSEEN, '');
    this.matchedAcross ||= [readable, ...readable.split(/[\r\n]+/)].some((text) => text.search(this.pattern) >= 0);
    this.text = this.text.slice(-OVERLAP);
  }
}
