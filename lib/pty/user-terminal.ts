import type { Readable } from 'node:stream';
import { isatty } from 'node:tty';
import { DEFAULT_SIZE, type Size } from '../stream/size.js';
import { feed } from './piped-input.js';
import { Session, type SessionOptions } from './session.js';
import { Tty } from './tty.js';

/** Where the user is: their terminal, if any, and standard input, which may be that terminal, a pipe or a file. */
export class UserTerminal {
  readonly terminal = Tty.open(0);
  /** Whether the user types at the terminal. */
  readonly interactive = this.terminal !== undefined && isatty(0);

  /** `fixed` holds the dimensions that do not follow the terminal. Unless it `shows` the output, the caller must. */
  constructor(
    private readonly fixed: Partial<Size> = {},
    public shows = true,
  ) {}

  size(): Size {
    const { cols, rows } = this.terminal?.size() ?? DEFAULT_SIZE;
    return { cols: this.fixed.cols ?? cols, rows: this.fixed.rows ?? rows };
  }

  /** Starts a program that the user sees and types into as if it ran on their own terminal. */
  start(options: SessionOptions, onKeys = (keys: Buffer): Buffer => keys): Session {
    const { terminal, interactive } = this;
    if (interactive) terminal?.enterRaw();
    const inherited = terminal?.settings === undefined ? [] : [terminal.settings, 'iutf8'];
    const session = new Session({ ...options, settings: [...inherited, ...(options.settings ?? [])] });
    if (terminal && this.shows) session.on('output', (bytes) => terminal.write(bytes));
    // As script(1) does, so that the user's shell can take over until `fg`.
    session.on('suspend', () => {
      if (interactive) terminal?.suspend();
      setImmediate(() => session.kill('SIGCONT'));
    });
    terminal?.onResize(() => {
      session.resize(this.size());
    });

    const input: Readable = terminal && interactive ? terminal.input() : process.stdin;
    if (interactive) {
      input.on('data', (keys: Buffer) => {
        if (session.write(onKeys(keys))) return;
        input.pause();
        void session.drained().then(() => input.resume());
      });
    } else {
      feed(session, input).catch(() => undefined); // The listener below has the error.
    }
    input.on('error', (error) => session.readFailed(error));
    session.once('exit', () => {
      input.destroy();
      this.close();
    });
    return session;
  }

  close(): void {
    this.terminal?.close();
  }
}
