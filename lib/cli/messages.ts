import { writeSync } from 'node:fs';
import { errorCode, printable, type Warn } from '../stream/errors.js';
import { currentStep } from './chain/step.js';
import { isTerminal, STDERR, STDOUT } from './standard-streams.js';

const ERASE_LINE = '\r\x1b[K';
const FULL_PIPE_POLL_MS = 5;

let speaker = 'termpipe';
let lineEnd = '\n';
let showingProgress = false;

/** Sets the name that begins every message. */
export function speakAs(name: string): void {
  speaker = name;
}

const signed = (message: string): string => `${currentStep()?.speaker ?? speaker}: ${printable(message)}`;

/** While the terminal is raw, a line feed alone does not return the cursor. */
export function setRawMessages(raw: boolean): void {
  lineEnd = raw ? '\r\n' : '\n';
}

/** Node makes standard output non-blocking, and after `2>&1` that is this pipe too. */
function writeWhole(fd: number, text: string): void {
  for (let rest = Buffer.from(text); rest.length > 0;) {
    try {
      rest = rest.subarray(writeSync(fd, rest));
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)), 0, 0, FULL_PIPE_POLL_MS);
    }
  }
}

/** Writes to standard error at once, so that nothing is lost when a signal follows. */
export function writeError(text: string): void {
  if (currentStep()?.isSilent()) return;
  try {
    writeWhole(STDERR, (showingProgress ? ERASE_LINE : '') + text.replaceAll('\n', lineEnd));
  } catch {
    // There is nowhere left to report it.
  }
  showingProgress = false;
}

/** One line on standard error. It may quote a recording, so control characters are escaped. */
export const warn: Warn = (message) => {
  writeError(`${signed(message)}\n`);
};

/** A line for someone who is watching. It goes to a terminal only, and so never into a log or a timing file. */
export function notice(message: string, midLine = false): void {
  try {
    const fd = [STDERR, STDOUT].find(isTerminal);
    if (fd !== undefined) writeSync(fd, `${midLine ? lineEnd : ''}${signed(message)}${lineEnd}`);
  } catch {
    // The terminal has been closed.
  }
}

/** Shows a line that the next message or `endProgress` replaces. */
export function showProgress(text: string): void {
  writeError(signed(text));
  showingProgress = true;
}

export function endProgress(): void {
  if (showingProgress) writeError('');
}

/** Whether a stream may get colour. */
export const takesColour = (fd: number): boolean =>
  isTerminal(fd) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
