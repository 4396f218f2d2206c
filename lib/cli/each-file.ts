// Makes one listing of many files, and goes on after a bad one.
import { statSync } from 'node:fs';
import { TermpipeError } from '../stream/errors.js';
import { flag } from './command.js';
import { EXIT_ERROR } from './exit.js';
import { namedInputs } from './file-list.js';
import type { InputValues } from './input.js';
import { warn } from './messages.js';
import { unlessClosed, writeOutput } from './output.js';
import { UsageError } from './usage.js';

export const recursiveFlag = flag('read the recordings in each directory and below; by default in this one', 'r');

/** A piece of one file's listing. */
export interface Piece {
  readonly text: string;
  /** Whether the file has what was looked for. */
  readonly found: boolean;
}

/**
 * The work on one file. It gets a path, gives plain data and shares nothing with the work on another, so files could be
 * worked on anywhere and in any order.
 */
export type FileJob = (path: string, showName: boolean) => AsyncIterable<Piece>;

type ListValues = InputValues & { readonly files: readonly string[]; readonly recursive?: boolean };

interface ListRules {
  /** The exit status if something was found, and if nothing was. An error outranks both. */
  readonly statuses: { readonly found: number; readonly none: number };
  /** Goes between the listings of two files. */
  readonly separator?: string;
  /** The status stands even if nobody reads the listing to its end. */
  readonly statusMatters?: boolean;
}

function isDirectory(path: string): boolean {
  try {
    return path !== '-' && statSync(path).isDirectory();
  } catch {
    return false; // Opening it says what is wrong.
  }
}

function namedPaths(values: ListValues): readonly string[] {
  if (!values.recursive) return namedInputs(values);
  if ((values.timing ?? values['log-in'] ?? values['log-io']) !== undefined)
    throw new UsageError('--timing and the logs go with one typescript, and not with -r');
  return values.input === undefined && values.files.length === 0 ? ['.'] : namedInputs(values);
}

async function* filesOf(paths: readonly string[], recursive: boolean): AsyncGenerator<string | TermpipeError> {
  for (const path of paths) {
    if (recursive && isDirectory(path)) yield* (await import('../formats/walk.js')).walk(path);
    else yield path;
  }
}

/** Writes the listing of each file in turn, and returns the exit status. */
export async function listEachFile(values: ListValues, job: FileJob, rules: ListRules): Promise<number> {
  const { recursive = false } = values;
  const paths = namedPaths(values);
  const several = paths.length > 1 || (recursive && paths.some(isDirectory));
  const outcome = { found: false, failed: false };
  async function* listing(): AsyncGenerator<string> {
    let written = false;
    for await (const file of filesOf(paths, recursive)) {
      try {
        if (file instanceof TermpipeError) throw file;
        let lead: string = written ? (rules.separator ?? '') : '';
        for await (const { text, found } of job(file, several)) {
          outcome.found ||= found;
          if (text === '') continue;
          yield lead + text;
          lead = '';
          written = true;
        }
      } catch (error) {
        // With one file, an error leaves the old output whole.
        if (!several || !(error instanceof TermpipeError)) throw error;
        warn(error.message);
        outcome.failed = true;
      }
    }
  }
  const writing = writeOutput(listing(), values.output);
  await (rules.statusMatters ? writing.catch(unlessClosed) : writing);
  if (outcome.failed) return EXIT_ERROR;
  return outcome.found ? rules.statuses.found : rules.statuses.none;
}
