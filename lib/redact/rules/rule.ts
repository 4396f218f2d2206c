// What a rule is. The well-kept sets (secretlint, gitleaks) judge whole files and whole tokens. None says that a secret has
// begun, or where its public prefix ends, and a stream needs both.

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Credential extends Span {
  readonly rule: string;
  /** Where its secret characters begin: after a public prefix such as ghp_, else start. Only these are remembered. */
  readonly secretStart: number;
  /** No text that follows could make it harmless. */
  readonly certain: boolean;
}

export type Verdict = 'harmless' | 'likely' | 'certain';

export interface Reading extends Span {
  readonly secretStart?: number;
  readonly verdict: Verdict;
}

/** Reads the value that follows a rule's lead. With `typing`, the line is not finished. */
export type Reader = (line: string, lead: RegExpExecArray, typing: boolean) => Reading;

export interface Rule {
  readonly name: string;
  /** The rule runs only on lines that hold one of these, in any case. Each has three characters or more. */
  readonly keywords: readonly string[];
  /** Matches up to the value. It is global, and every repetition in it is bounded, which keeps a search linear. */
  readonly lead: RegExp;
  readonly read: Reader;
  /** `…` stands for the secret characters. */
  readonly example: string;
}

export const after = (lead: RegExpExecArray): number => lead.index + lead[0].length;
