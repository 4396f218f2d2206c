// Runs a program on a pty with the emulator watching, in place of a terminal and a person.
import type { ScreenListener } from '../screen/listener.js';
import { Screen } from '../screen/screen.js';
import type { Size } from '../stream/size.js';
import { type Micros, MILLISECOND } from '../stream/time.js';
import { Wakeup } from '../stream/wakeup.js';
import { type Activity, watchActivity } from './activity.js';
import { Session, type SessionOptions } from './session.js';

/** How often a wait looks again, if no output wakes it. */
const POLL_MS = 2;

/** Where only silence tells that a program has finished writing, this much of it counts. */
const SETTLE_MS = process.platform === 'linux' ? 4 : 40;

export class Driver {
  readonly session: Session;
  readonly screen: Screen;
  /** The terminal's answers to queries, until they are sent. */
  answers = '';
  /** Whether to send them at once. */
  answering = true;
  /** How many reads of output there have been. */
  reads = 0;
  /** Whether the program has stopped itself, and not been continued. */
  suspended = false;
  readonly activity: () => Activity;
  private readonly wakeup = new Wakeup();
  private activeAt = performance.now();

  /** `listener` gets the output as lossless text, before any query in it is answered. */
  constructor(
    options: SessionOptions & { readonly size: Size },
    listener: (text: string) => void,
    screenListener?: ScreenListener,
  ) {
    this.screen = new Screen(options.size, { listener: screenListener });
    this.screen.onAnswer((answer) => (this.answers += answer));
    const output = (text: string): undefined => {
      this.screen.write(text.toWellFormed());
      this.reads = this.reads + 1;
      this.activeAt = performance.now();
      listener(text);
      // Later, so that all listeners have the query before its answer.
      if (this.answering) queueMicrotask(() => this.answer());
      this.wakeup.wake();
    };
    this.session = new Session({ ...options, hooks: { output } });
    this.session.on('exit', this.wakeup.wake).on('suspend', () => (this.suspended = true));
    this.activity = watchActivity(this.session.pid);
  }

  get ended(): boolean {
    return this.session.status !== undefined;
  }

  /** For how many milliseconds nothing has gone in or out. */
  get silence(): number {
    return performance.now() - this.activeAt;
  }

  answer(): void {
    if (this.answers !== '') this.type(this.answers);
    this.answers = '';
  }

  type(text: string | Uint8Array): void {
    this.activeAt = performance.now();
    this.session.send(text);
  }

  resize(size: Size): void {
    this.activeAt = performance.now();
    this.screen.resize(size);
    this.session.resize(size);
  }

  resume(): void {
    this.suspended = false;
    this.session.kill('SIGCONT');
  }

  /** Waits for a condition. False if the time runs out or the program ends first. */
  async until(condition: () => boolean, timeout: Micros): Promise<boolean> {
    const started = performance.now();
    for (let waited = 0; !condition(); waited = performance.now() - started) {
      if (this.ended || waited * MILLISECOND >= timeout) return false;
      await this.wakeup.wait(Math.min(POLL_MS + waited / 50, timeout / MILLISECOND - waited));
    }
    return true;
  }

  /** Whether the program has been silent for a while, and is not about to write. */
  isSettled(silenceMs = SETTLE_MS): boolean {
    if (this.ended) return true;
    if (this.silence < silenceMs || this.activity().busy) return false;
    this.session.drainKernel();
    return this.silence >= silenceMs;
  }

  /** Whether it has settled and wants input: it has asked for single keys, or reads a line, or is a shell at its prompt. */
  wantsInput(silenceMs: number): boolean {
    if (!this.isSettled(silenceMs)) return false;
    const { reading, alone, dozing, busy } = this.activity();
    if (busy && !this.ended) return false;
    return (
      this.ended || ((reading === true || (alone && !dozing) || !this.session.inLineMode) && this.isSettled(silenceMs))
    );
  }

  /** Whether it has settled, is in no timed sleep, and either reads or has asked for single keys. */
  isListening(): boolean {
    // A look at a process that runs says nothing of what it will wait for.
    const { reading, dozing, busy } = this.activity();
    return (!busy || this.ended) && this.isSettled() && !dozing && (reading !== false || !this.session.inLineMode);
  }

  /** Ends the program, if it has not ended. */
  async close(): Promise<void> {
    this.session.end();
    await this.session.wait();
  }
}
