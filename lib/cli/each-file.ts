// Makes one listing of many files, and goes on after a bad one.
import { statSync } from 'node:fs';
import { TermpipeError } from '../stream/errors.js';
import { flag } from './command.js';
import { EXIT_ERROR } from './exit.js';
import { fileInTurn, type FileJob, type Found, type Listing } from './file-job.js';
import { namedInputs } from './file-list.js';
import type { InputValues } from './input.js';
import { warn } from './messages.js';
import { unlessClosed, writeOutput } from './output.js';
import { UsageError } from './usage.js';

export const recursiveFlag = flag('read the recordings in each directory and below; by default in this one', 'r');

type ListValues = InputValues & { readonly files: readonly string[]; readonly recursive?: boolean };

interface ListRules {
  /** The exit status if something was found, and if nothing was. An error outranks both. */
  readonly statuses: { readonly found: number; readonly none: number };
  /** Goes between the listings of two files. */
  readonly separator?: string;
  /** The status stands even if nobody reads the listing to its end. */
  readonly statusMatters?: boolean;
  /** The command that has this job as its `fileJob`. With it, many files are shared among the cores. */
  readonly command?: string;
}

function isDirectory(path: string): boolean {
  try {
    return path !== '-' && statSync(path).isDirectory();
  } catch {
    return false; // Opening it says what is wrong.
  }
}

const namesLogs = (values: ListValues): boolean =>
  (values.timing ?? values['log-in'] ?? values['log-io']) !== undefined;

function namedPaths(values: ListValues): readonly string[] {
  if (!values.recursive) return namedInputs(values);
  if (namesLogs(values)) throw new UsageError('--timing and the logs go with one typescript, and not with -r');
  return values.input === undefined && values.files.length === 0 ? ['.'] : namedInputs(values);
}

async function* filesOf(
  paths: readonly string[],
  recursive: boolean,
  pause?: () => Promise<void>,
): AsyncGenerator<Found> {
  for (const path of paths) {
    if (recursive && isDirectory(path)) yield* (await import('../formats/walk.js')).walk(path, pause);
    else yield path;
  }
}

/** Writes the listing of each file in turn, and returns the exit status. */
export async function listEachFile<V extends ListValues>(
  values: V,
  job: FileJob<V>,
  rules: ListRules,
): Promise<number> {
  const { recursive = false } = values;
  const { command } = rules;
  const paths = namedPaths(values);
  const several = paths.length > 1 || (recursive && paths.some(isDirectory));
  const outcome = { found: false, failed: false };
  async function* inTurn(file: Found): Listing {
    if (file instanceof TermpipeError) throw file;
    yield* job(fileInTurn(file, values, several), values);
  }
  async function* listings(): AsyncGenerator<Listing> {
    // The logs would be read with every file, and may be pipes.
    const mayShare = several && command !== undefined && !namesLogs(values);
    const cores = mayShare ? (await import('./cores/thread-count.js')).threadCount() : 1;
    if (!mayShare || cores === 1) {
      for await (const file of filesOf(paths, recursive)) yield inTurn(file);
      return;
    }
    const { lookAhead } = await import('./cores/look-ahead.js');
    const find = (pause: () => Promise<void>): AsyncIterable<Found> => filesOf(paths, recursive, pause);
    yield* lookAhead({ find, inTurn, job, command, cores, values });
  }
  async function* joined(): AsyncGenerator<string> {
    let written = false;
    for await (const listing of listings()) {
      try {
        let lead: string = written ? (rules.separator ?? '') : '';
        for await (const { text, found } of listing) {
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
  const writing = writeOutput(joined(), values.output);
  await (rules.statusMatters ? writing.catch(unlessClosed) : writing);
  if (outcome.failed) return EXIT_ERROR;
  return outcome.found ? rules.statuses.found : rules.statuses.none;
}
