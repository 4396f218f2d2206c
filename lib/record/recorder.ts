import type { Session } from '../pty/session.js';
import { TerminalModes } from '../screen/terminal-modes.js';
import { Event } from '../stream/event.js';
import { cleanHeader, type Header, sizeOf } from '../stream/header.js';
import { MIB } from '../stream/limits.js';
import type { Batch, Recording } from '../stream/recording.js';
import { checkedSize, formatSize, sameSize, type Size } from '../stream/size.js';
import { type Micros, MILLISECOND } from '../stream/time.js';
import { EventDecoder, toBuffer } from '../stream/utf8.js';
import { Wakeup } from '../stream/wakeup.js';

/** How much output may wait for a slow reader before the program is made to wait too. */
const MAX_WAITING_BYTES = 4 * MIB;

/** Stamps what happens with a monotonic clock, and is the recording of it. */
export class Recorder implements Recording {
  readonly header: Header;
  readonly batches: AsyncIterable<Batch> = this.read();
  private started = performance.now();
  private stoppedAt: number | undefined;
  /** What the output that a pause leaves out does to the terminal. */
  private unrecorded: TerminalModes | undefined;
  private readonly decoders = { output: new EventDecoder('o'), input: new EventDecoder('i') };
  private readonly wakeup = new Wakeup();
  private waiting: Event[] = [];
  private waitingBytes = 0;
  private flushes: (() => void)[] = [];
  /** @internal The time of the last event. */
  latest: Micros = 0;
  private closed = false;
  /** Whether the reader has gone. */
  private finished = false;
  private session: Session | undefined;
  /** The size as recorded, and as it is. They differ after a resize in a pause. */
  private recordedSize: Size;
  private size: Size;

  /** By default the size is 80x24 and the timestamp is now. */
  constructor(header: Partial<Header> = {}) {
    this.header = cleanHeader({ timestamp: Date.now() / 1000, ...header }, () => undefined);
    this.size = sizeOf(this.header);
    this.recordedSize = this.size;
  }

  get paused(): boolean {
    return this.unrecorded !== undefined;
  }

  /** Records a session's output, resizes and exit status, and on request its input. Without `closes`, it goes on after the exit. */
  attach(session: Session, { input = false, closes = true } = {}): void {
    this.session = session;
    this.resize(session.size);
    session.on('output', (bytes) => this.output(bytes));
    session.on('resize', (size) => this.resize(size));
    if (closes) session.on('exit', (status) => this.close(status));
    if (!input) return;
    session.on('input', (bytes) => this.input(bytes));
    session.prependListener('suspend', () => this.add('d', 'expect_suspend'));
  }

  output(data: string | Uint8Array): void {
    this.unrecorded?.read(toBuffer(data).toString('latin1'));
    this.traffic(this.decoders.output, data);
  }

  input(data: string | Uint8Array): void {
    this.traffic(this.decoders.input, data);
  }

  resize(size: Size): void {
    this.size = checkedSize(size.cols, size.rows);
    if (this.paused || sameSize(this.size, this.recordedSize)) return;
    this.recordedSize = this.size;
    this.add('r', formatSize(this.size));
  }

  marker(label = ''): void {
    this.add('m', label);
  }

  /** Leaves out output and input, and stops the clock, until `resume`. */
  pause(): void {
    this.stopClock();
    this.unrecorded ??= new TerminalModes();
  }

  /** @internal Until `resume`, all that happens is recorded at one moment. */
  stopClock(): void {
    this.stoppedAt ??= performance.now();
  }

  resume(): void {
    this.started += performance.now() - (this.stoppedAt ?? performance.now());
    this.stoppedAt = undefined;
    const changes = this.unrecorded?.changes();
    this.unrecorded = undefined;
    this.resize(this.size);
    if (changes) this.output(changes);
  }

  /** Resolves when the reader of `batches` has dealt with all that was recorded so far. */
  flush(): Promise<void> {
    return new Promise((done) => {
      if (this.finished) done();
      else this.flushes.push(done);
      this.wakeup.wake();
    });
  }

  close(status?: number): void {
    if (this.closed) return;
    for (const decoder of Object.values(this.decoders)) decoder.end(this.now(), this.waiting);
    if (status !== undefined) this.add('x', String(status));
    this.closed = true;
    this.session?.resume();
    this.wakeup.wake();
  }

  /** @internal The recording of some work. It closes when the work is over, and reading it then fails if the work did. */
  until(work: Promise<void>, cleanup: () => Promise<void>): Recording {
    const done = work.finally(() => {
      this.close();
      return cleanup();
    });
    done.catch(() => undefined); // It is thrown below, after the events before it.
    const { header, batches } = this;
    async function* all(): AsyncGenerator<Batch> {
      yield* batches;
      await done;
    }
    return { header, batches: all() };
  }

  /** @internal The clock, which a script sets ahead to skip a delay. It never goes back before the last event. */
  get time(): Micros {
    return Math.max(this.latest, Math.round(((this.stoppedAt ?? performance.now()) - this.started) * MILLISECOND));
  }

  set time(time: Micros) {
    this.started = (this.stoppedAt ?? performance.now()) - Math.max(time, this.latest) / MILLISECOND;
  }

  /** @internal */
  add(code: string, text: string, time = this.time): void {
    if (!this.closed) {
      this.latest = Math.max(this.latest, time);
      this.waiting.push(Event.of(this.latest, code, text));
    }
    this.wakeup.wake();
  }

  private traffic(decoder: EventDecoder, data: string | Uint8Array): void {
    if (this.closed || this.paused) return;
    const bytes = toBuffer(data);
    decoder.push(this.now(), bytes, this.waiting);
    this.waitingBytes += bytes.length;
    if (this.waitingBytes > MAX_WAITING_BYTES) this.session?.pause();
    this.wakeup.wake();
  }

  private now(): Micros {
    this.latest = this.time;
    return this.latest;
  }

  private async *read(): AsyncGenerator<Batch> {
    let flushes: (() => void)[] = [];
    try {
      while (this.waiting.length > 0 || !this.closed) {
        const batch = this.waiting;
        if (this.waitingBytes > MAX_WAITING_BYTES) this.session?.resume();
        flushes = this.flushes;
        this.flushes = [];
        this.waiting = [];
        this.waitingBytes = 0;
        if (batch.length > 0) yield batch;
        else if (flushes.length === 0) await this.wakeup.wait();
        for (const done of flushes) done();
      }
    } finally {
      this.close();
      this.finished = true;
      for (const done of [...flushes, ...this.flushes]) done();
    }
  }
}
