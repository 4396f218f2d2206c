/** One secret, however often it shows. It does not hold the value. */
export interface Secret {
  /** The name of the rule that found it. */
  readonly rule: string;
  /** Whether it was still being printed when it was last seen. */
  open?: boolean;
}

export type Place = 'screen' | 'input' | 'header' | 'hidden string' | 'event';

/** A stretch of text that is a secret, or seems to be one so far. */
export interface Span {
  readonly rule: string;
  readonly start: number;
  readonly end: number;
  /** Where the characters start that are to be remembered, if any are. */
  readonly secretStart?: number;
  /** The secret that it is a part of, if that was known. */
  readonly secret?: Secret;
  /** Whether the cursor is in it or at its end, so that it may go on. */
  readonly growing?: boolean;
  /** Whether it may yet turn out to be harmless. */
  readonly tentative?: boolean;
  /** Text of the same width to show instead of stars. */
  readonly substitute?: string;
}
