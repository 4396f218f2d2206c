// A user's terminal, made of node-pty and xterm.js as they come, so that it shares no code with what it tests.
import unicode11 from '@xterm/addon-unicode11';
import headless from '@xterm/headless';
import { spawn } from 'node-pty';
import { eventually } from './eventually.js';
import { killGroup } from './shell.js';

/** Opens an interactive bash, and waits for its prompt. */
export async function openTerminal(sh, { cols = 80, rows = 24 } = {}) {
  const xterm = new headless.Terminal({ cols, rows, allowProposedApi: true, logLevel: 'off' });
  xterm.loadAddon(new unicode11.Unicode11Addon());
  xterm.unicode.activeVersion = '11';
  const pty = spawn('bash', ['--norc', '--noprofile'], { cols, rows, cwd: sh.path, env: sh.env });
  let open = true;
  pty.onExit(() => (open = false));
  xterm.onData((answer) => open && pty.write(answer));
  // Until `clear` runs, the screen holds the echo of the command line, which must not pass for its output.
  let cleared = true;
  xterm.parser.registerCsiHandler({ final: 'J' }, ([extent]) => {
    cleared ||= extent === 2;
    return false;
  });
  const terminal = {
    xterm,
    pid: pty.pid,
    /** All that was written to it. */
    received: '',
    type: (keys) => pty.write(keys),
    lines: () =>
      Array.from({ length: xterm.rows }, (_, row) =>
        xterm.buffer.active
          .getLine(xterm.buffer.active.baseY + row)
          .translateToString(true)
          .trimEnd(),
      ),
    text: () => (cleared ? terminal.lines().join('\n').trimEnd() : ''),
    sees: (pattern) => eventually(terminal.text).toMatch(pattern),
    /** Types a command line. Its exit status is shown afterwards as `status=N`. */
    enter(line) {
      cleared = false;
      pty.write(`clear; ${line}; echo "status=$?"\r`);
    },
    resize(newCols, newRows) {
      xterm.resize(newCols, newRows);
      pty.resize(newCols, newRows);
    },
    hangUp: () => pty.kill('SIGHUP'),
  };
  pty.onData((data) => {
    terminal.received += data;
    xterm.write(data);
  });
  sh.cleanups.push(() => open && killGroup(pty.pid));
  await terminal.sees(/\$$/);
  // Without readline, the command line is not redrawn, and the settings are the plain ones.
  terminal.type(`set +o emacs; export -n PS1; PS1='outer> '; clear() { printf '\\033[H\\033[2J'; }; clear\r`);
  await terminal.sees(/^outer>$/);
  return terminal;
}
