// Encodes a GIF's frames in this thread and, once they prove to be much work, on the other cores too.
import type { Worker } from 'node:worker_threads';
import { assetPath } from '../../io/assets.js';
import type { Warn } from '../../stream/errors.js';
import { sleep, Wakeup } from '../../stream/wakeup.js';
import { encodeFrame, type GifFrame } from './gif-frame.js';
import { Lzw } from './lzw.js';

/** One more thread starts each time that this one has encoded for so long, which is a few times what a start costs. */
const START_AFTER_MS = 150;

/** The frame that a thread works on and those that wait for it, so that it need not wait for us. */
const FRAMES_PER_THREAD = 3;

/** How many frames can wait for an earlier one to be done. */
const MAX_WAITING = 64;

export interface ThreadOptions {
  /** Told when a frame's pixels are no longer needed. */
  readonly onEncoded: (frame: GifFrame) => void;
  readonly warn?: Warn;
}

interface Job {
  readonly frame: GifFrame;
  bytes?: Uint8Array;
}

interface Thread {
  readonly worker: Worker;
  readonly jobs: Job[];
}

class Encoders {
  private readonly lzw = new Lzw();
  private readonly threads = new Set<Thread>();
  private failed = false;
  private spentMs = 0;
  private readonly wakeup = new Wakeup();

  constructor(private readonly options: ThreadOptions) {}

  /** A frame that no other thread has room for is encoded at once. */
  async add(frame: GifFrame): Promise<Job> {
    const job = { frame };
    // Answers come in only between turns of the event loop.
    if (this.threads.size > 0) await sleep(0);
    const thread = [...this.threads].find(({ jobs }) => jobs.length < FRAMES_PER_THREAD);
    if (thread) {
      thread.jobs.push(job);
      thread.worker.postMessage(frame);
      return job;
    }
    const started = performance.now();
    this.finish(job, encodeFrame(frame, this.lzw));
    this.spentMs += performance.now() - started;
    if (this.spentMs >= START_AFTER_MS) this.grow();
    return job;
  }

  /** What a thread has failed at is done here. */
  async bytesOf(job: Job): Promise<Uint8Array> {
    const thread = [...this.threads].find(({ jobs }) => jobs.includes(job));
    thread?.worker.ref();
    while (!job.bytes && thread && this.threads.has(thread)) await this.wakeup.wait();
    thread?.worker.unref();
    return job.bytes ?? encodeFrame(job.frame, this.lzw);
  }

  async close(): Promise<void> {
    await Promise.all([...this.threads].map(({ worker }) => worker.terminate()));
  }

  private finish(job: Job, bytes: Uint8Array): void {
    job.bytes = bytes;
    this.options.onEncoded(job.frame);
  }

  private grow(): void {
    this.spentMs = 0;
    if (this.failed || this.threads.size + 1 >= process.getBuiltinModule('node:os').availableParallelism()) return;
    try {
      const threads = process.getBuiltinModule('node:worker_threads');
      // Node's own options, such as --input-type, are meant for the main program.
      this.employ(new threads.Worker(assetPath('gif-worker.cjs'), { execArgv: [] }));
    } catch (error) {
      this.giveUp(error);
    }
  }

  private employ(worker: Worker): void {
    const thread: Thread = { worker, jobs: [] };
    this.threads.add(thread);
    worker.on('message', (bytes: Uint8Array) => {
      const job = thread.jobs.shift();
      if (job) this.finish(job, bytes);
      this.wakeup.wake();
    });
    worker.on('error', (error) => {
      this.threads.delete(thread);
      this.giveUp(error);
    });
    // Unless it is waited for, it must not keep alive a program that has stopped reading the GIF.
    worker.unref();
  }

  private giveUp(error: unknown): void {
    if (!this.failed)
      this.options.warn?.(`a thread failed, so the GIF takes longer: ${String(error).replace(/\n.*/s, '')}`);
    this.failed = true;
    this.wakeup.wake();
  }
}

/** The bytes of each frame, in order. They are the same whichever thread makes them. */
export async function* encodeFrames(
  frames: AsyncIterable<GifFrame>,
  options: ThreadOptions,
): AsyncGenerator<Uint8Array> {
  const encoders = new Encoders(options);
  const waiting: Job[] = [];
  try {
    for await (const frame of frames) {
      waiting.push(await encoders.add(frame));
      while (waiting[0] && (waiting[0].bytes || waiting.length > MAX_WAITING)) {
        yield await encoders.bytesOf(waiting[0]);
        waiting.shift();
      }
    }
    for (const job of waiting) yield await encoders.bytesOf(job);
  } finally {
    await encoders.close();
  }
}
