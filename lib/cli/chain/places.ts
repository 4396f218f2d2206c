// Why a command cannot stand at some place in a chain.
import { TermpipeError } from '../../stream/errors.js';
import type { Place } from '../command.js';
import { isStandardOutput } from '../standard-streams.js';

export const ignoresInput = (): TermpipeError =>
  new TermpipeError('this would not read what the step before it writes; put it first, or name - among its inputs');

/** For a command that is no part of any pipeline. */
export const standsAlone = (why: string): { check(): never } => ({
  check(): never {
    throw new TermpipeError(`${why}, and so cannot be a step of a chain; run it by itself`);
  },
});

/** For a command that records a program into `files`. It writes them as it goes, which no failure could take back. */
export function checkRecorder(files: readonly (string | undefined)[], { isFirst }: Place): void {
  if (!isFirst) throw new TermpipeError('a recorder reads no recording; put it first');
  if (!files.every(isStandardOutput))
    throw new TermpipeError(
      "in a chain a recorder writes to the next step; to keep a file, end with 'then cat -o FILE'",
    );
}
