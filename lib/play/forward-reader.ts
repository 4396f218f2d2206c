import type { Event } from '../stream/event.js';
import type { Batch } from '../stream/recording.js';
import type { Reader } from './seek-index.js';

/** Reads a recording one batch at a time and keeps nothing, for playback that only goes forward. */
export class ForwardReader implements Reader {
  frame = 0;
  complete = false;
  failure: { error: unknown } | undefined;
  private readonly iterator: AsyncIterator<Batch>;
  private batch: Batch = [];
  private at = 0;
  private reading = false;

  constructor(
    batches: AsyncIterable<Batch>,
    private readonly onChange: () => void,
  ) {
    this.iterator = batches[Symbol.asyncIterator]();
  }

  peek(): Event | undefined {
    if (this.at >= this.batch.length && !this.reading && !this.complete) void this.read();
    return this.batch[this.at];
  }

  advance(): void {
    this.at++;
    this.frame++;
  }

  private async read(): Promise<void> {
    this.reading = true;
    try {
      const next = await this.iterator.next();
      if (next.done) this.complete = true;
      else {
        this.batch = next.value;
        this.at = 0;
      }
    } catch (error) {
      this.failure = { error };
      this.complete = true;
    }
    this.reading = false;
    this.onChange();
  }
}
