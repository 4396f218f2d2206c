import { explain, OutputClosed, TermpipeError } from '../stream/errors.js';
import { EXIT_ERROR } from './exit.js';
import { warn, writeError } from './messages.js';

/** Tells of an error that has ended a command, and returns the exit status. */
export function report(error: unknown): number {
  if (error instanceof OutputClosed) return 0;
  warn(error instanceof TermpipeError ? error.message : `${explain(error)}; TERMPIPE_DEBUG=1 shows where`);
  if (process.env.TERMPIPE_DEBUG === '1') {
    for (let link = error; link instanceof Error; link = link.cause) writeError(`${link.stack ?? ''}\n`);
  }
  return EXIT_ERROR;
}
