import { MIB } from '../stream/limits.js';
import type { Chunk } from '../stream/recording.js';
import { sleep } from '../stream/wakeup.js';
import type { Sink } from './sink.js';
import { SpoolFile } from './spool.js';

/** What may wait in memory. The rest waits on disk. */
const MAX_MEMORY_BYTES = MIB;

/** A sink that never makes its writer wait for a reader who has stalled. */
export class SpoolingSink implements Sink {
  private readonly memory: Buffer[] = [];
  private memoryBytes = 0;
  private disk: { file: SpoolFile; offset: number } | undefined;
  private draining: Promise<void> | undefined;
  private failure: { error: unknown } | undefined;

  /** `onFailure` hears of a failure at once, since the next write, which throws it, may be long in coming. */
  constructor(
    private readonly sink: Sink,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  async write(chunk: Chunk): Promise<void> {
    if (this.failure) throw this.failure.error;
    const bytes = Buffer.from(chunk);
    if (this.disk ?? this.memoryBytes > MAX_MEMORY_BYTES) {
      try {
        this.disk ??= { file: new SpoolFile(), offset: 0 };
        this.disk.file.append(bytes);
        return;
      } catch {
        // With no room on disk either, waiting is better than losing it.
        await this.draining;
      }
    }
    this.memory.push(bytes);
    this.memoryBytes += bytes.length;
    this.draining ??= this.drain();
  }

  async close(): Promise<void> {
    await this.draining;
    if (this.failure) throw this.failure.error;
    await this.sink.close();
  }

  private next(): Buffer | undefined {
    const { disk } = this;
    const first = this.memory.shift();
    this.memoryBytes -= first?.length ?? 0;
    if (first !== undefined || !disk) return first;
    if (disk.offset < disk.file.size) {
      const { data, next } = disk.file.read(disk.offset);
      disk.offset = next;
      return data;
    }
    disk.file.close();
    this.disk = undefined;
    return undefined;
  }

  private async drain(): Promise<void> {
    try {
      for (let bytes = this.next(); bytes; bytes = this.next()) await this.sink.write(bytes);
    } catch (error) {
      this.failure = { error };
      this.onFailure(error);
      await sleep(0); // The write may have thrown before `draining` was set.
    }
    this.draining = undefined;
  }
}
