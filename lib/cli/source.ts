import { fstatSync, openSync, type Stats } from 'node:fs';
import type { Readable } from 'node:stream';
import { fileChunks, type Follow, namedChunks } from '../io/file-chunks.js';
import { fileError } from '../stream/errors.js';
import { atEnd } from './exit.js';
import { isPipe, STDIN } from './standard-streams.js';
import { withSteadyHeap } from './steady-heap.js';

/** An open input. */
export interface Source {
  /** What to call it in messages. */
  readonly name: string;
  readonly stats: Stats;
  readonly chunks: AsyncIterable<Buffer>;
}

/** A pipe is read through the event loop, since a thread blocked on it would keep the process from ending. */
async function pipeChunks(fd: number): Promise<AsyncIterable<Buffer>> {
  const stream: Readable =
    fd === STDIN ? process.stdin : new (await import('node:net')).Socket({ fd, writable: false });
  atEnd(() => stream.destroy());
  return stream;
}

/** Opens a file, or standard input for `-`. */
export async function openSource(path: string, follow?: Follow): Promise<Source> {
  const name = path === '-' ? 'stdin' : path;
  try {
    const fd = path === '-' || path === '/dev/stdin' ? STDIN : openSync(path, 'r');
    const stats = fstatSync(fd);
    const chunks = isPipe(stats) ? await pipeChunks(fd) : fileChunks(fd, stats.isFile() ? follow : undefined);
    return { name, stats, chunks: namedChunks(name, () => withSteadyHeap(chunks)) };
  } catch (error) {
    throw fileError(name, error);
  }
}
