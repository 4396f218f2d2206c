import { closeSync, constants, openSync, writeFileSync } from 'node:fs';
import { isatty, ReadStream } from 'node:tty';
import { TermpipeError } from '../stream/errors.js';
import { MAX_COLS, MAX_ROWS } from '../stream/limits.js';
import type { Chunk } from '../stream/recording.js';
import { checkedSize, type Size } from '../stream/size.js';
import { stty } from './stty.js';

const openDevice = (path: string): number => openSync(path, constants.O_RDWR | constants.O_NOCTTY);

/** The user's terminal, opened anew so that pipes on the standard streams make no difference. */
export class Tty {
  /** The terminal as it was found, as an argument for stty(1). */
  settings: string | undefined;
  private raw: string[] | undefined;
  private keys: ReadStream | undefined;
  private closed = false;
  private readonly listeners: [NodeJS.Signals | 'exit', () => void][] = [];

  private constructor(
    private readonly path: string,
    private readonly fd: number,
  ) {}

  /** The terminal on a standard stream, or else the controlling one, if there is one. */
  static open(standard: number): Tty | undefined {
    // On macOS /dev/fd gives a duplicate, not a new open file, which would share its blocking mode with the shell.
    const own = isatty(standard) && process.platform === 'linux' ? [`/dev/fd/${standard}`] : [];
    for (const path of [...own, '/dev/tty']) {
      try {
        return new Tty(path, openDevice(path));
      } catch {
        continue;
      }
    }
    return undefined;
  }

  size(): Size {
    const [rows = 0, cols = 0] = (stty(this.fd, 'size') ?? '').split(' ').map(Number);
    return checkedSize(Math.min(cols, MAX_COLS), Math.min(rows, MAX_ROWS));
  }

  /** Blocks until the terminal has taken it all. A terminal that has hung up takes everything. */
  write(chunk: Chunk): void {
    try {
      if (!this.closed) writeFileSync(this.fd, chunk);
    } catch {
      // SIGHUP follows.
    }
  }

  /** Passes keys and output through untouched until `close`. With `signals`, Ctrl-C and Ctrl-Z keep their meaning. */
  enterRaw({ signals = false } = {}): void {
    this.settings = stty(this.fd, '-g');
    if (this.settings === undefined) throw new TermpipeError('cannot read the terminal settings; is stty installed?');
    // `raw` includes -opost, without which a bare LF would also return the cursor.
    this.raw = ['raw', '-echo', '-iexten', ...(signals ? ['isig'] : [])];
    this.listen('exit', () => {
      this.close();
    });
    // The shell resets the terminal while we are stopped.
    this.listen('SIGCONT', () => stty(this.fd, ...(this.raw ?? [])));
    stty(this.fd, ...this.raw);
  }

  /** What the user types. */
  input(): ReadStream {
    this.keys ??= new ReadStream(isatty(0) && process.platform !== 'linux' ? 0 : openDevice(this.path));
    // A read fails when the terminal hangs up, and SIGHUP deals with that.
    return this.keys.on('error', () => undefined);
  }

  /** Calls back when the size may have changed. */
  onResize(listener: () => void): void {
    this.listen('SIGWINCH', listener);
    this.listen('SIGCONT', listener);
  }

  /** Listens for a signal until `close`. */
  listen(event: NodeJS.Signals | 'exit', listener: () => void): void {
    this.listeners.push([event, listener]);
    process.on(event, listener);
  }

  /** Puts the settings back as they were found. */
  restore(): void {
    if (this.raw && this.settings !== undefined && !this.closed) stty(this.fd, this.settings);
  }

  /** Stops this process until it is continued, with the settings put back meanwhile. */
  suspend(): void {
    this.restore();
    process.kill(process.pid, 'SIGSTOP');
  }

  close(): void {
    if (this.closed) return;
    this.keys?.destroy();
    this.restore();
    this.closed = true;
    for (const [event, listener] of this.listeners) process.off(event, listener);
    closeSync(this.fd);
  }
}
