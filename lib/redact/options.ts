import type { Warn } from '../stream/errors.js';

/** What counts as a secret. */
export interface SearchOptions {
  readonly patterns?: readonly RegExp[];
  /** Secrets that are known beforehand. */
  readonly values?: readonly string[];
  /** Also find common credentials. That is the default when there are no patterns and no values. */
  readonly secrets?: boolean;
  /** A value that one of these matches is no secret. */
  readonly allow?: readonly RegExp[];
  /** Also find the user's name, the host's name, the home directory and machine ids. */
  readonly identity?: boolean;
  readonly warn?: Warn;
}

export interface RedactOptions extends SearchOptions {
  /** Text to put in place of each match, instead of stars. */
  readonly replacement?: string;
  readonly dropInput?: boolean;
  /** Told at the end how many places were changed. */
  readonly report?: (count: number) => void;
}
