import { fstatSync } from 'node:fs';
import { MIB } from '../stream/limits.js';
import { endProgress, showProgress } from './messages.js';
import type { Source } from './source.js';
import { hasTerminal, isPipe, isStandardOutput, isTerminal, STDERR, STDOUT } from './standard-streams.js';

const QUIET_MS = 1000;
const INTERVAL_MS = 200;

/** A pipe that has brought less than this is probably a live session, not a long job. */
const LIVE_BYTES = 8 * MIB;

async function* counted({ stats, chunks }: Source, recording: () => boolean): AsyncGenerator<Buffer> {
  let due = Date.now() + QUIET_MS;
  let bytes = 0;
  try {
    for await (const chunk of chunks) {
      bytes += chunk.length;
      if (Date.now() >= due && (stats.isFile() ? bytes < stats.size : bytes > LIVE_BYTES && !recording())) {
        due = Date.now() + INTERVAL_MS;
        showProgress(stats.isFile() ? `${Math.floor((100 * bytes) / stats.size)}%` : `${Math.floor(bytes / MIB)} MiB`);
      }
      yield chunk;
    }
  } finally {
    endProgress();
  }
}

/**
 * The source's chunks, with progress shown on a terminal. Only a command that writes a file shows it: any other may
 * feed a player or a pager that owns the screen.
 */
export async function withProgress(source: Source, output: string | undefined): Promise<AsyncIterable<Buffer>> {
  const feedsAnother = isStandardOutput(output) && (isPipe(fstatSync(STDOUT)) || hasTerminal(STDOUT));
  if (feedsAnother || !isTerminal(STDERR)) return source.chunks;
  const { isHeld } = await import('../pty/hold.js');
  return counted(source, () => isHeld(STDERR));
}
