import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { errorCode, fileError, OutputClosed } from '../stream/errors.js';
import type { Chunk, Chunks, Part } from '../stream/recording.js';
import { sleep } from '../stream/wakeup.js';
import { wantsGzip } from './compression/suffix.js';

/** Somewhere to write. A write resolves when the chunk has left this process, which is what gives back-pressure. */
export interface Sink {
  write(chunk: Chunk): Promise<void> | void;
  /** Called after the last write, on success only. */
  close(): Promise<void> | void;
}

/** Registers the removal of a draft, to run when the work has ended in whatever way. */
export type Guard = (cleanup: () => void) => void;

/** Is given the last act of writing a file, which puts it in its place, and may put that off. */
export type Commit = (putInPlace: () => void) => void;

export const atOnce: Commit = (putInPlace) => putInPlace();

export function failure(name: string, error: unknown): Error {
  return ['EPIPE', 'ECONNRESET'].includes(errorCode(error) ?? '') ? new OutputClosed() : fileError(name, error);
}

/** Runs a file operation, and names the file if it fails. */
export function onFile<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw failure(name, error);
  }
}

/** Writes straight to an open file. */
export function descriptorSink(name: string, fd: number): Sink {
  return {
    write(chunk) {
      onFile(name, () => {
        fs.writeFileSync(fd, chunk);
      });
    },
    close() {
      if (fd <= 2) return; // A standard stream.
      onFile(name, () => {
        fs.closeSync(fd);
      });
    },
  };
}

/** Where a name leads, even through a link to a file that does not exist yet. */
function linkTarget(path: string): string {
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? linkTarget(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path))) : path;
}

function keepOwnerAndMode(fd: number, old: fs.Stats): void {
  try {
    fs.fchownSync(fd, old.uid, old.gid);
  } catch {
    // Only root may give a file away.
  }
  fs.fchmodSync(fd, old.mode & 0o777);
}

/** A hidden name beside a target. */
export const draftName = (target: string): string =>
  join(dirname(target), `.${basename(target).slice(0, 50)}.${Math.random().toString(36).slice(2)}.tmp`);

/** Writes beside the target and renames at the end, so that a failure leaves the old file whole. */
function replacingSink(path: string, old: fs.Stats | undefined, guard: Guard, commit: Commit): Sink {
  const target = linkTarget(path);
  if (old) fs.accessSync(target, fs.constants.W_OK);
  const draft = draftName(target);
  guard(() => {
    fs.rmSync(draft, { force: true });
  });
  const fd = fs.openSync(draft, 'wx', old ? 0o600 : 0o666);
  if (old) keepOwnerAndMode(fd, old);
  return {
    ...descriptorSink(path, fd),
    close() {
      onFile(path, () => {
        if (old) fs.fsyncSync(fd);
        fs.closeSync(fd);
      });
      commit(() => onFile(path, () => fs.renameSync(draft, target)));
    },
  };
}

/** Opens a device or pipe, or a file that is replaced when the sink is closed. */
export function openFileSink(path: string, guard: Guard, commit = atOnce): Sink {
  return onFile(path, () => {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    const inPlace = (old !== undefined && !old.isFile()) || path.endsWith('/') || /^\/dev\/(fd\/|stderr$)/.test(path);
    return inPlace ? descriptorSink(path, fs.openSync(path, 'a')) : replacingSink(path, old, guard, commit);
  });
}

const TURN_MS = 50;

export async function pour(chunks: Chunks, sink: Sink): Promise<void> {
  let turnDue = Date.now() + TURN_MS;
  for await (const chunk of chunks) {
    if (chunk.length > 0) await sink.write(chunk);
    // A file is written synchronously, and one read can make many pictures. Signals wait for the event loop's turn.
    if (Date.now() < turnDue) continue;
    await sleep(0);
    turnDue = Date.now() + TURN_MS;
  }
  await sink.close();
}

export function streamSink(name: string, stream: NodeJS.WritableStream): Sink {
  if (stream.listenerCount('error') === 0) stream.on('error', () => undefined); // The callback below gets it too.
  return {
    write: (chunk) =>
      new Promise((done, fail) => stream.write(chunk, (error) => (error ? fail(failure(name, error)) : done()))),
    close: () => undefined,
  };
}

/** Opens a sink, behind gzip if the name asks for that. */
export async function compressing(path: string | undefined, open: () => Sink): Promise<Sink> {
  if (!wantsGzip(path ?? '')) return open();
  const gzipper = new (await import('./compression/gzip.js')).Gzipper();
  const sink = open();
  return {
    write: async (chunk) => sink.write(await gzipper.push(chunk)),
    async close() {
      await sink.write(await gzipper.end());
      await sink.close();
    },
  };
}

/** Writes each part to its file. */
export async function pourParts(parts: AsyncIterable<Part>, sinks: ReadonlyMap<string, Sink>): Promise<void> {
  for await (const { file, data } of parts) if (data.length > 0) await sinks.get(file)?.write(data);
  for (const sink of sinks.values()) await sink.close();
}
