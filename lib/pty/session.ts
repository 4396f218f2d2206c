import { EventEmitter } from 'node:events';
import { closeSync, constants, openSync, readSync } from 'node:fs';
import type { SocketConstructorOpts } from 'node:net';
import { resolve } from 'node:path';
import { ReadStream } from 'node:tty';
import { MIB } from '../stream/limits.js';
import { checkedSize, DEFAULT_SIZE, sameSize, type Size } from '../stream/size.js';
import { toBuffer } from '../stream/utf8.js';
import { HookChain, type HooksFor } from './hooks.js';
import { type Forked, forkPty, resizePty } from './native.js';
import { isStopped } from './process-state.js';
import { checkProgram, type Environment, environmentList, withSettings } from './program.js';
import { stty } from './stty.js';
import { WriteQueue } from './write-queue.js';

export type Hooks = HooksFor<Session>;

/** Takes bytes out of a program's output before anybody sees them, and passes on the rest. */
export interface Sieve {
  push(chunk: Buffer, pass: (bytes: Buffer) => void): void;
  end(pass: (bytes: Buffer) => void): void;
}

export interface SessionOptions {
  /** The program and its arguments. */
  readonly command: readonly string[];
  readonly size?: Size;
  readonly cwd?: string;
  /** The whole environment; by default this process's. */
  readonly env?: Environment;
  /** Arguments for stty(1), applied to the pty before the program starts. */
  readonly settings?: readonly string[];
  /** Several are applied in order. */
  readonly hooks?: Hooks | readonly Hooks[];
  /** @internal */
  readonly sieve?: Sieve;
}

export interface SessionEvents {
  output: [bytes: Buffer];
  input: [bytes: Buffer];
  resize: [size: Size];
  /** The program has stopped itself, or been stopped. `kill('SIGCONT')` lets it go on. */
  suspend: [];
  exit: [status: number];
}

/** How long a program has to end after a signal, before it is killed. */
const GRACE_MS = 2000;

/** Linux gives at most 4 KiB in one read, and lets the program get about 8 KiB further ahead. */
const FULL_READ = 2048;
const FLOOD_BYTES = 8000;

/** More than a pty holds. It bounds the last read when a background process keeps writing. */
const MAX_DRAIN_BYTES = MIB;

/** A program on a pty. */
export class Session extends EventEmitter<SessionEvents> {
  size: Size;
  /** Once the program has ended: its exit status, or 128 + the signal that killed it. */
  status: number | undefined;
  private readonly child: Forked;
  private readonly slave: number;
  private readonly reader: ReadStream;
  private readonly queue: WriteQueue;
  private readonly hooks: HookChain<Session>;
  private readonly sieve: Sieve | undefined;
  private failure: { error: unknown } | undefined;
  private suspended = false;
  private readonly buffer = Buffer.allocUnsafe(64 * 1024);

  constructor(options: SessionOptions) {
    super();
    const { command, size = DEFAULT_SIZE, cwd = '.', env = process.env, settings = [], hooks = [], sieve } = options;
    checkProgram(command[0] ?? '', cwd, env);
    this.size = checkedSize(size.cols, size.rows);
    this.sieve = sieve;
    this.hooks = new HookChain<Session>([hooks].flat(), this, (error) => {
      this.failure ??= { error };
      this.end();
    });
    const variables = { ...env, ...(cwd === '.' ? {} : { PWD: resolve(cwd) }) };
    this.child = forkPty(
      withSettings(command, settings, env),
      environmentList(variables),
      cwd,
      this.size,
      (code, signal) => {
        this.finish(signal ? 128 + signal : code);
      },
    );
    // While we hold the slave open, the master never reports a hang-up, which libuv takes for the end of the output
    // even when more is waiting. The end is the program's exit instead.
    this.slave = openSync(this.child.device, constants.O_RDWR | constants.O_NOCTTY);
    const onread = { buffer: this.buffer, callback: (length: number) => this.deliver(length) };
    this.reader = new ReadStream(this.child.fd, { onread } as SocketConstructorOpts);
    // macOS revokes the pty when the program ends, so a read can fail just before the exit is reported.
    this.reader.on('error', (error) => this.hooks.readError(error)).resume();
    this.queue = new WriteQueue(this.child.fd);
    process.setMaxListeners(process.getMaxListeners() + 1).on('SIGCHLD', this.checkSuspended);
    // Later, so that the caller can listen first.
    queueMicrotask(() => this.hooks.setup());
  }

  get pid(): number {
    return this.child.pid;
  }

  /** Types into the program, through the hooks. Returns false when it is behind; `drained` tells when it has caught up. */
  write(data: string | Uint8Array): boolean {
    return this.send(this.hooks.rewrite('input', data));
  }

  /** Types all that a source yields, past the hooks. If reading it fails, they hear of that. */
  async feed(source: AsyncIterable<string | Uint8Array>): Promise<void> {
    try {
      for await (const data of source) {
        if (this.status !== undefined) return;
        if (!this.send(data)) await this.drained();
      }
    } catch (error) {
      this.readFailed(error);
    }
  }

  /** @internal */
  readFailed(error: unknown): void {
    if (this.status === undefined) this.hooks.readError(error);
  }

  /** Adds to the program's output, past the hooks. */
  show(data: string | Uint8Array): void {
    if (data.length > 0) this.emit('output', toBuffer(data));
  }

  /** As `write`, but past the hooks. */
  send(data: string | Uint8Array): boolean {
    if (this.status !== undefined || data.length === 0) return true;
    const bytes = toBuffer(data);
    this.emit('input', bytes);
    return this.queue.write(bytes);
  }

  drained(): Promise<void> {
    return this.queue.drained();
  }

  resize(size: Size): void {
    if (this.reader.destroyed || sameSize(checkedSize(size.cols, size.rows), this.size)) return;
    this.size = size;
    this.emit('resize', size);
    resizePty(this.child.fd, size);
    this.hooks.resize(size);
  }

  /** Stops reading output, so that the program blocks once the pty is full. */
  pause(): void {
    this.reader.pause();
  }

  resume(): void {
    this.reader.resume();
  }

  /** Whether the pty collects input into lines, as it does unless the program has asked for single keys. */
  get inLineMode(): boolean {
    return this.status === undefined && /(^|\s)icanon/.test(stty(this.slave, '-a') ?? '');
  }

  /** Signals the program's process group. */
  kill(signal: NodeJS.Signals = 'SIGTERM'): void {
    if (this.status !== undefined) return;
    if (signal === 'SIGCONT') this.suspended = false;
    // Just after the fork, the child has no group of its own yet.
    for (const target of [-this.pid, this.pid]) {
      try {
        process.kill(target, signal);
        return;
      } catch {
        continue;
      }
    }
  }

  /** Ends the program as closing its window would, and kills it if it stays. */
  end(signal: NodeJS.Signals = 'SIGHUP'): void {
    this.kill(signal);
    this.kill('SIGCONT');
    setTimeout(() => {
      this.kill('SIGKILL');
    }, GRACE_MS).unref();
  }

  /** Resolves with the exit status, after the last output. Rejects if a hook threw, which ends the program. */
  async wait(): Promise<number> {
    const status = this.status ?? (await new Promise<number>((done) => this.once('exit', done)));
    await this.hooks.cleanedUp;
    if (this.failure) throw this.failure.error;
    return status;
  }

  private readonly checkSuspended = (): void => {
    if (this.suspended || this.listenerCount('suspend') === 0 || !isStopped(this.pid)) return;
    this.suspended = true;
    this.drainKernel();
    this.emit('suspend');
  };

  private deliver(length: number): boolean {
    // A full read means a flood. Taking all that is ready makes fewer and larger events.
    let total = length;
    for (let more = length; more >= FULL_READ && total < FLOOD_BYTES; total += more) more = this.readWaiting(total);
    const bytes = Buffer.from(this.buffer.subarray(0, total));
    if (this.sieve) this.sieve.push(bytes, this.pass);
    else this.pass(bytes);
    return true;
  }

  private readonly pass = (bytes: Buffer): void => {
    this.show(this.hooks.rewrite('output', bytes));
  };

  private readWaiting(offset = 0): number {
    try {
      return this.reader.destroyed
        ? 0
        : readSync(this.child.fd, this.buffer, offset, this.buffer.length - offset, null);
    } catch {
      return 0; // EAGAIN: the kernel holds no more.
    }
  }

  /** @internal Delivers the output that is ready now. */
  drainKernel(): void {
    let total = 0;
    while (total < MAX_DRAIN_BYTES) {
      const length = this.readWaiting();
      if (length <= 0) break;
      this.deliver(length);
      total += length;
    }
  }

  private finish(status: number): void {
    process.off('SIGCHLD', this.checkSuspended).setMaxListeners(process.getMaxListeners() - 1);
    this.queue.close();
    this.drainKernel();
    this.sieve?.end(this.pass);
    this.hooks.cleanup(status);
    this.status = status;
    this.reader.destroy();
    closeSync(this.slave);
    this.emit('exit', status);
  }
}
