// nano cuts a long line off with `>`, and scrolls it sideways behind `<`. A few characters show both times.
import type { Secret, Span } from './secret.js';

/** So many characters at the end of a cut value tell where it goes on. */
const OVERLAP = 4;
const MAX_KEPT = 64;
const MAX_LENGTH = 2000;

/** The first word of a row that is scrolled, perhaps behind its line number. */
const SCROLLED = /<(?<=^ {0,8}(?:\d{1,8} )?<)(\S{4,2000})/gm;
const REST = /^[^"']*/;
const REST_IN_URL = /^.*(?=@)|^[^"']*/;

export class CutValues {
  private readonly values = new Map<string, Secret>();

  /** Keeps the secret from `start` to `end`, if its row is cut off there. */
  notice(text: string, start: number, end: number, secret: Secret): void {
    const cut = text[end] === '>' ? end : end - 1;
    if (!text.startsWith('>\n', cut) || cut - start < OVERLAP) return;
    this.values.set(structuredClone(text.slice(Math.max(start, cut - MAX_LENGTH), cut)), secret);
    if (this.values.size > MAX_KEPT) this.values.delete([...this.values.keys()][0] ?? '');
  }

  /** Where cut values go on. */
  find(text: string): Span[] {
    if (this.values.size === 0) return [];
    return [...text.matchAll(SCROLLED)].flatMap(({ 1: word = '', index }) =>
      [...this.values].flatMap(([value, secret]) => {
        const known = word.indexOf(value.slice(-OVERLAP)) + OVERLAP;
        const from = Math.max(0, known - value.length);
        if (known < OVERLAP || !value.endsWith(word.slice(from, known))) return [];
        const [rest = ''] = (secret.rule === 'url-password' ? REST_IN_URL : REST).exec(word.slice(known)) ?? [];
        const start = index + 1 + from;
        return { rule: secret.rule, secret, start, secretStart: start, end: index + 1 + known + rest.length };
      }),
    );
  }
}
