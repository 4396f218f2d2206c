import { fstatSync, openSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { fileChunks, type Follow, namedChunks } from '../io/file-chunks.js';
import { fileError } from '../stream/errors.js';
import type { Link } from './chain/link.js';
import { currentStep } from './chain/step.js';
import { atEnd } from './exit.js';
import { isPipe, isStandardInput, linkOn, statsOf, STDIN, type StreamStats } from './standard-streams.js';
import { withSteadyHeap } from './steady-heap.js';

/** An open input. */
export interface Source {
  /** What to call it in messages. */
  readonly name: string;
  readonly stats: StreamStats;
  readonly chunks: AsyncIterable<Buffer>;
  /** Present if the chunks come from the step before. */
  readonly link?: Link;
}

/** A pipe is read through the event loop, since a thread blocked on it would keep the process from ending. */
async function pipeChunks(fd: number): Promise<AsyncIterable<Buffer>> {
  const stream: Readable =
    fd === STDIN ? process.stdin : new (await import('node:net')).Socket({ fd, writable: false });
  atEnd(() => stream.destroy());
  return stream;
}

/** A chain may end without waiting for a step that follows a file. */
function untilEnd(follow: Follow): Follow {
  let hasEnded = false;
  atEnd(() => (hasEnded = true));
  return () => !hasEnded && follow();
}

/** Opens a file, or standard input for `-`. */
export async function openSource(path: string, follow?: Follow): Promise<Source> {
  const name = path === '-' ? 'stdin' : path;
  const link = isStandardInput(path) ? linkOn(STDIN) : undefined;
  if (link) return { name, stats: statsOf(STDIN), chunks: withSteadyHeap(link.chunks()), link };
  try {
    const fd = isStandardInput(path) ? STDIN : openSync(path, 'r');
    const stats = fstatSync(fd);
    const step = currentStep();
    if (step && (follow !== undefined || !(stats.isFile() || stats.isDirectory()))) step.isLive = true;
    const growth = follow && stats.isFile() ? untilEnd(follow) : undefined;
    const chunks = isPipe(stats) ? await pipeChunks(fd) : fileChunks(fd, growth);
    return { name, stats, chunks: namedChunks(name, () => withSteadyHeap(chunks)) };
  } catch (error) {
    throw fileError(name, error);
  }
}
