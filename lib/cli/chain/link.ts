import type { Sink } from '../../io/sink.js';
import { OutputClosed } from '../../stream/errors.js';
import { isUsual, type Piece } from '../../stream/hand-over.js';
import type { Chunk, Recording } from '../../stream/recording.js';
import { Wakeup } from '../../stream/wakeup.js';
import { batchLines, headerLine, streamHeader } from '../../stream/writer.js';

interface Waiting {
  readonly piece: Piece;
  readonly taken: () => void;
  readonly refused: (error: Error) => void;
}

/** A writer may use its buffer again. */
const copyOf = (chunk: Chunk): Buffer => Buffer.from(chunk);

/** The pipe between two steps. It holds nothing: a write ends when the reader asks for more, so one batch is alive at a time. */
export class Link implements Sink {
  /** Whether the reader has asked for anything. */
  wasRead = false;
  private readonly waiting: Waiting[] = [];
  /** Ends the write that the reader is working on. */
  private finishWrite: (() => void) | undefined;
  private readonly wakeup = new Wakeup();
  private writer: 'writing' | 'succeeded' | 'failed' = 'writing';
  private reader: 'reading' | 'discarding' | 'gone' = 'reading';
  private carriesRecording = false;
  private takesBatches = false;

  /** The writer is started by the first read. */
  constructor(private readonly startWriter: () => void) {}

  write(chunk: Chunk): Promise<void> {
    return this.send(copyOf(chunk));
  }

  /** The input ends only at `end`, since the writer may yet fail. */
  close(): void {
    return undefined;
  }

  /** Writes the stream. A batch that a reader would only build again goes as it is. */
  async writeRecording({ header, batches }: Recording): Promise<void> {
    this.carriesRecording = true;
    await this.write(headerLine(streamHeader(header)));
    for await (const batch of batches) {
      if (batch.length > 0) await (isUsual(batch) ? this.send(batch) : this.write(batchLines(batch)));
    }
  }

  /** All that is written, as bytes, up to a call of `handOver`. */
  async *chunks(): AsyncGenerator<Buffer> {
    while (!this.takesBatches) {
      const piece = await this.take();
      if (!piece) return;
      yield Buffer.isBuffer(piece) ? piece : copyOf(batchLines(piece));
    }
  }

  /** If the stream is being written, ends `chunks` and returns the rest of it. */
  readonly handOver = (): AsyncIterable<Piece> | undefined => {
    this.takesBatches = this.carriesRecording;
    return this.takesBatches ? this.pieces() : undefined;
  };

  /** After a failure the reader gets an error, so that it does not take a part for the whole. */
  end(how: 'succeeded' | 'failed'): void {
    if (this.writer === 'writing') this.writer = how;
    this.wakeup.wake();
  }

  /** Nothing more will be read. The writer finds its output closed, unless it is to go on to its end. */
  stopReading(how: 'discarding' | 'gone'): void {
    this.reader = how;
    this.finishWrite?.();
    for (const write of this.waiting.splice(0)) this.turnAway(write);
  }

  private turnAway({ taken, refused }: Waiting): void {
    if (this.reader === 'gone') refused(new OutputClosed());
    else taken();
  }

  private send(piece: Piece): Promise<void> {
    return new Promise((taken, refused) => {
      if (this.reader === 'reading') this.waiting.push({ piece, taken, refused });
      else this.turnAway({ piece, taken, refused });
      this.wakeup.wake();
    });
  }

  private async take(): Promise<Piece | undefined> {
    this.finishWrite?.();
    if (!this.wasRead && this.writer === 'writing') {
      this.wasRead = true;
      this.startWriter();
    }
    while (this.waiting.length === 0 && this.writer === 'writing') await this.wakeup.wait();
    const next = this.waiting.shift();
    // The failure has been told, so the reader ends as quietly as if its own output had been closed.
    if (!next && this.writer === 'failed') throw new OutputClosed();
    this.finishWrite = next?.taken;
    return next?.piece;
  }

  private async *pieces(): AsyncGenerator<Piece> {
    for (let piece = await this.take(); piece; piece = await this.take()) yield piece;
  }
}
