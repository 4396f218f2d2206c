// Sorts tredact's operands into patterns and files. No message may repeat a pattern, which may be the secret itself.
import { existsSync, statSync } from 'node:fs';
import { warn } from '../../cli/messages.js';
import { isPipe, statsOf, STDIN } from '../../cli/standard-streams.js';
import { compilePattern } from '../../match/pattern.js';
import { TermpipeError } from '../../stream/errors.js';

const RECORDING_NAME = /\.(cast|json|ttyrec|tlog|td|log|raw|typescript|gz|bz2|xz|zst)$/;

/** A path, a name with an extension, or a shell pattern that matched no file. */
const FILE_NAME = /^(?:[\p{L}\p{N}_ ~@,./-]|(?<=\/)\*)*(?:[./][\p{L}\p{N}_-]+|\/)$/u;

export function compile(pattern: string, name: string, fixed: boolean): RegExp {
  // Either would turn the search for credentials off, without a word.
  if (pattern === '') throw new TermpipeError(`${name} is empty; remove it`);
  if (!fixed && /[^\\]\.(cast|ttyrec)(\.\w+)?$/.test(pattern))
    throw new TermpipeError(`${name} looks like a recording's name; give one file, with -i`);
  try {
    return compilePattern(pattern, { fixed, lines: true });
  } catch {
    throw new TermpipeError(`${name} is not a regular expression; for plain text use --fixed`);
  }
}

export function valueOf(name: string): string {
  const value = process.env[name]?.trim() ?? '';
  if (value === '')
    throw new TermpipeError('a variable given to --env is empty or not exported; give its name, without $');
  return value;
}

async function namesInput(word: string): Promise<boolean> {
  const stdin = statsOf(STDIN);
  const signs = [existsSync(word), RECORDING_NAME.test(word), !(isPipe(stdin) || stdin.isFile())];
  if (word === '-' || signs.filter(Boolean).length >= 2) return true;
  if (!existsSync(word)) return false;
  const { isRecording } = await import('../../formats/walk.js');
  if (await isRecording(word)) return true;
  if (statSync(word).isFile())
    warn('the last operand is taken as a REGEX, though a file has that name; to read the file, use -i');
  return false;
}

/** Where the files start. For a redaction, only the last operand can be one. */
export async function firstFile(
  words: readonly string[],
  checking: boolean,
  hasInput: boolean,
  fixed: boolean,
): Promise<number> {
  if (!checking)
    return !hasInput && words.length > 0 && (await namesInput(words.at(-1) ?? '')) ? words.length - 1 : words.length;
  const found = words.findIndex((word) => word === '-' || existsSync(word) || RECORDING_NAME.test(word));
  const first = found < 0 ? words.length : found;
  // A guard must not pass because a mistyped file was taken for a pattern.
  const doubtful = words.slice(0, first).findIndex((word) => FILE_NAME.test(word));
  if (doubtful >= 0 && !fixed)
    throw new TermpipeError(
      `operand ${doubtful + 1} looks like a file's name, but there is no such file; in a REGEX write [.] and [/], or use --fixed`,
    );
  if (doubtful >= 0) warn(`operand ${doubtful + 1} is no file, and is taken as text to find`);
  return first;
}
