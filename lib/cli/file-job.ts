// The work on one file of many.
import type { Input } from '../formats/open.js';
import type { TermpipeError, Warn } from '../stream/errors.js';
import { type InputRules, type InputValues, openRecording } from './input.js';
import { warn } from './messages.js';

/** A path, or why a directory could not be read. */
export type Found = string | TermpipeError;

/** A piece of one file's listing. */
export interface Piece {
  readonly text: string;
  /** Whether the file has what was looked for. */
  readonly found: boolean;
}

export type Listing = AsyncIterable<Piece>;

/** A file, and a job's only ways to read it and to speak of it. */
export interface JobFile {
  readonly path: string;
  readonly showName: boolean;
  readonly warn: Warn;
  readonly open: (rules: InputRules) => Promise<Input>;
}

/** It may run in any thread and ahead of its turn. So its values are plain data, and it keeps nothing between files. */
export type FileJob<V> = (file: JobFile, values: V) => Listing;

/** A file that is worked on in its turn, by the main thread. */
export const fileInTurn = (path: string, values: InputValues, showName = false): JobFile => ({
  path,
  showName,
  warn,
  open: (rules) => openRecording(path, values, rules),
});
