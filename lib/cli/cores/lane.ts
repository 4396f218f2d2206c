// One thread's share of many files. It claims a file that no other lane has, and reports all that the job gives.
import type { MessagePort } from 'node:worker_threads';
import { explain, OutputClosed, TermpipeError } from '../../stream/errors.js';
import { MIB } from '../../stream/limits.js';
import type { Batch } from '../../stream/recording.js';
import { Wakeup } from '../../stream/wakeup.js';
import type { FileJob, JobFile, Piece } from '../file-job.js';
import { type InputValues, openRecording } from '../input.js';
import { takingTurns } from './turns.js';

/** A lane waits while this much of what it has reported is unwritten. */
const MAX_UNWRITTEN = 2 * MIB;

/** About what a note takes besides its text. */
const NOTE_BYTES = 64;

/** What all lanes are told. */
export interface Terms<V extends InputValues = InputValues> {
  /** The command whose `fileJob` this is. */
  readonly command: string;
  readonly values: V;
  /** Where the results go in the end. A worker knows nothing of a chain. */
  readonly output: string | undefined;
  /** Shared memory that holds the index of the first file not yet claimed. */
  readonly unclaimed: Int32Array;
}

/** Every lane is offered every file, in order. */
export interface Offer {
  readonly index: number;
  readonly path: string;
}

/** An error loses its class between threads. */
export type Note =
  | Piece
  | { readonly warning: string }
  | { readonly error: string }
  | { readonly fault: string; readonly stack?: string };

export interface Report {
  readonly index: number;
  readonly notes: readonly Note[];
  /** The lane gets this number back once the notes are written. */
  readonly size: number;
  readonly isLast: boolean;
}

export class Lane<V extends InputValues> {
  private readonly offers: Offer[] = [];
  private readonly wakeup = new Wakeup();
  private readonly takeTurn = takingTurns(() => this.report());
  private index = 0;
  private notes: Note[] = [];
  private size = 0;
  private unwritten = 0;
  private isClosed = false;

  constructor(
    private readonly port: MessagePort,
    private readonly job: FileJob<V>,
    private readonly terms: Terms<V>,
  ) {
    port.on('message', (message: Offer | number) => {
      if (typeof message === 'number') this.unwritten -= message;
      else this.offers.push(message);
      this.wakeup.wake();
    });
    port.on('close', () => {
      this.isClosed = true;
      this.wakeup.wake();
    });
  }

  /** Works until the port is closed. */
  async run(): Promise<void> {
    while (!this.isClosed) {
      const offer = this.unwritten < MAX_UNWRITTEN ? this.offers.shift() : undefined;
      if (!offer) await this.wakeup.wait();
      else if (Atomics.compareExchange(this.terms.unclaimed, 0, offer.index, offer.index + 1) === offer.index)
        await this.workOn(offer);
    }
  }

  private async workOn({ index, path }: Offer): Promise<void> {
    this.index = index;
    try {
      await this.pause();
      for await (const piece of this.job(this.fileAt(path), this.terms.values)) {
        this.note(piece, piece.text);
        await this.pause();
      }
    } catch (error) {
      const message = explain(error);
      const stack = error instanceof Error ? error.stack : undefined;
      this.note(error instanceof TermpipeError ? { error: message } : { fault: message, stack }, message);
    }
    this.report(true);
  }

  private fileAt(path: string): JobFile {
    const warn = (warning: string): void => this.note({ warning }, warning);
    return {
      path,
      showName: true,
      warn,
      open: async (rules) => {
        const { values, output } = this.terms;
        const recording = await openRecording(path, { ...values, output }, { warn, ...rules, atOnce: true });
        return { ...recording, batches: this.pausing(recording.batches) };
      },
    };
  }

  /** A job may read for long and give nothing, or only warnings. */
  private async *pausing(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
    for await (const batch of batches) {
      yield batch;
      await this.pause();
    }
  }

  private async pause(): Promise<void> {
    await this.takeTurn();
    if (this.unwritten + this.size >= MAX_UNWRITTEN) this.report();
    while (this.unwritten >= MAX_UNWRITTEN && !this.isClosed) await this.wakeup.wait();
    if (this.isClosed) throw new OutputClosed();
  }

  private note(note: Note, text: string): void {
    this.notes.push(note);
    this.size += text.length + NOTE_BYTES;
  }

  private report(isLast = false): void {
    const { index, notes, size } = this;
    if (notes.length === 0 && !isLast) return;
    this.port.postMessage({ index, notes, size, isLast } satisfies Report);
    this.unwritten += size;
    this.notes = [];
    this.size = 0;
  }
}
