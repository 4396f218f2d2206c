import { closeSync, constants, createReadStream, fstatSync, openSync, readSync } from 'node:fs';
import { errorCode, fileError, TermpipeError } from '../stream/errors.js';
import { sleep } from '../stream/wakeup.js';

/** From 128 KiB on, V8 gives each block's string pages of its own, which is slow. */
const READ_BYTES = 120 * 1024;
const FOLLOW_POLL_MS = 25;

/** How often the event loop gets a turn, for signals and keys. */
const READS_PER_TURN = 4;

/** At the end of a file: whether to wait for it to grow. */
export type Follow = () => boolean;

/** Reads an open file and closes it. It reads synchronously, which is faster than a round trip to the thread pool. */
export async function* fileChunks(fd: number, follow?: Follow): AsyncGenerator<Buffer> {
  try {
    for (let total = 0, reads = 1; ; reads++) {
      const buffer = Buffer.allocUnsafeSlow(READ_BYTES);
      const length = readSync(fd, buffer);
      total += length;
      if (length > 0) yield buffer.subarray(0, length);
      else if (!follow?.()) return;
      else if (fstatSync(fd).size < total) throw new Error('the file shrank while it was followed; start again');
      else await sleep(FOLLOW_POLL_MS);
      if (reads % READS_PER_TURN === 0) await sleep(0);
    }
  } finally {
    if (fd !== 0) closeSync(fd);
  }
}

/** Names the file in any error from reading it. */
export async function* namedChunks(name: string, chunks: () => AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* chunks();
  } catch (error) {
    throw fileError(name, error);
  }
}

/** Reads a file or a named pipe, or standard input for `-`. */
export const readPath = (path: string): AsyncIterable<Buffer> =>
  namedChunks(path, () => {
    if (path === '-' || path === '/dev/stdin') return process.stdin;
    const fd = openSync(path, 'r');
    return fstatSync(fd).isFile() ? fileChunks(fd) : createReadStream('', { fd });
  });

/** Opens a file that a recording names. It must be a plain file: a link could lead anywhere, and a pipe never end. */
export function openPlainFile(path: string): number {
  try {
    const fd = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    if (fstatSync(fd).isFile()) return fd;
    closeSync(fd);
  } catch (error) {
    if (errorCode(error) !== 'ELOOP') throw fileError(path, error);
  }
  throw new TermpipeError(`${path}: a recording may name only plain files; put a copy in its place`);
}
