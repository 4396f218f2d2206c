import { SEQUENCE } from '../screen/escapes.js';
import { hide, reveal, seesSequences } from './escape-masking.js';
import { CONTEXT, Matcher, type Span } from './matcher.js';
import { MORE } from './partial-pattern.js';
import type { Replacement } from './replacement.js';

/** Replaces matches in traffic that someone is waiting for, so that what is undecided can be let go at any moment. */
export class LiveReplacer {
  private readonly matcher: Matcher;
  private readonly hidesSequences: boolean;
  private text = '';
  private resume = 0;
  private passed = 0;

  /** `erase` takes back text that was let go, and then turned out to start a match. */
  constructor(
    pattern: RegExp,
    replacement: Replacement,
    private readonly erase: (text: string) => string,
  ) {
    this.matcher = new Matcher({ pattern, replacement });
    this.hidesSequences = !seesSequences(pattern);
  }

  get holding(): boolean {
    return this.passed < this.text.length;
  }

  /** Returns what can go on. With `letGo`, that is everything. */
  push(piece: string, letGo: boolean): string {
    this.text += (this.hidesSequences ? piece.replace(SEQUENCE, hide) : piece).replaceAll(MORE, hide(MORE));
    const spans: Span[] = [];
    const { text, matcher } = this;
    let { resume } = matcher.findSoFar(text, this.resume, spans);
    if (letGo) matcher.findAll(text, resume, spans);
    let result = '';
    for (const { start, end, replacement = '' } of spans) {
      const gone = text.slice(start, this.passed);
      resume = Math.max(resume, end);
      if (/[\0-\x1f\udc00-\udcff]/u.test(gone)) continue;
      result += text.slice(this.passed, start) + (gone === '' ? '' : this.erase(gone)) + replacement;
      this.passed = end;
    }
    const upTo = letGo ? text.length : Math.max(resume, this.passed);
    result += text.slice(this.passed, upTo);
    const dropped = Math.max(0, resume - CONTEXT);
    this.text = text.slice(dropped);
    this.resume = resume - dropped;
    this.passed = upTo - dropped;
    return reveal(result);
  }
}
