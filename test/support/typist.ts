// Types into a real program on a pty, and keeps what passed as a recording.
import headless from '@xterm/headless';
import { spawn } from 'node-pty';
import { killGroup } from './shell.js';

export const KEYS = { left: '\x1b[D', right: '\x1b[C', up: '\x1b[A', backspace: '\x7f', end: '\x05' };

const PATIENCE = Number(process.env.PATIENCE ?? 30_000);

/** Each event is a millisecond after the last, so that the machine's load leaves no trace. */
export function startTypist(sh, command, { width, height }) {
  const xterm = new headless.Terminal({ cols: width, rows: height, allowProposedApi: true, logLevel: 'off' });
  const pty = spawn('sh', ['-c', `exec ${command}`], {
    name: sh.env.TERM,
    cols: width,
    rows: height,
    cwd: sh.path,
    env: sh.env,
  });
  const events = [];
  const add = (code, text) => events.push([events.length / 1000, code, text]);
  let open = true;
  let shown = 0;
  let onShown = () => {};
  pty.onExit(() => (open = false));
  xterm.onData((answer) => open && pty.write(answer));
  pty.onData((text) => {
    const count = add('o', text);
    xterm.write(text, () => {
      shown = count;
      onShown();
    });
  });
  sh.cleanups.push(() => open && killGroup(pty.pid));

  const { buffer } = xterm;
  const row = (at, end?) => buffer.active.getLine(buffer.active.baseY + at).translateToString(false, 0, end);
  const rows = (length) => Array.from({ length }, (_, at) => row(at)).join('');
  const until = (holds, what) =>
    new Promise<void>((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`no ${what} in: ${rows(height)}`)), PATIENCE);
      onShown = () => {
        if (!holds()) return;
        clearTimeout(timer);
        resolve();
      };
      onShown();
    });

  const typist = {
    events,
    /** Waits for the screen's rows, joined with nothing between, to match. */
    sees: (pattern) => until(() => pattern.test(rows(height)), pattern),
    /** The same for what stands before the cursor. */
    reaches: (pattern) =>
      until(
        () => pattern.test(rows(buffer.active.cursorY) + row(buffer.active.cursorY, buffer.active.cursorX)),
        pattern,
      ),
    /** Sends each of the keys once there has been output after the one before. */
    async type(keys) {
      for (const key of keys) {
        const count = add('i', key);
        pty.write(key);
        await until(() => shown > count, `answer to ${JSON.stringify(key)}`);
      }
    },
    paste: (text) => typist.type([`\x1b[200~${text}\x1b[201~`]),
  };
  return typist;
}
