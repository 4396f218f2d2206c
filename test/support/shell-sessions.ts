// Records real shells while keys are typed at them.
import headless from '@xterm/headless';
import { spawn } from 'node-pty';
import { eventually } from './eventually.js';
import { killGroup } from './shell.js';

/** Each elaborate prompt has a blank line, a coloured row with the directory, and a row to type on. */
const START_UP_FILES = {
  bash: {
    file: '.bashrc',
    plain: `PS1='$ '`,
    elaborate: String.raw`PS1='\[\e]0;\w\a\]\n\[\e[1;34m\]in \w\[\e[0m\]\n\[\e[32m\]❯\[\e[0m\] '`,
  },
  zsh: {
    file: '.zshrc',
    plain: `bindkey -e; PS1='$ '`,
    elaborate: String.raw`bindkey -e; PS1=$'\n%B%F{blue}in %~%f%b\n%F{green}❯%f '; RPS1='[right]'
      precmd() { print -Pn '\e]2;%~\a' }
      preexec() { print -n '\e]2;running\a' }
      suggest() { zle .self-insert; POSTDISPLAY=' --suggested' }
      finish() { POSTDISPLAY=; zle .accept-line }
      zle -N self-insert suggest; zle -N accept-line finish`,
  },
  fish: {
    file: '.config/fish/config.fish',
    plain: `set fish_greeting; set fish_autosuggestion_enabled 0; function fish_prompt; echo -n '$ '; end`,
    elaborate: `set fish_greeting
      function fish_prompt; echo; set_color -o blue; echo in (prompt_pwd); set_color green; echo -n '❯ '; set_color normal; end
      function fish_right_prompt; echo '[right]'; end`,
  },
};

const RECORDERS = {
  trec: (shell, file) => `trec -c ${shell} ${file}`,
  'trec --commands': (_, file) => `trec --commands ${file}`,
  asciinema: (shell, file) => `asciinema rec -q -c ${shell} ${file}`,
};

/** The cursor's row, up to the cursor, at a prompt where nothing is typed yet. */
export const AT_PROMPT = /[$❯] $/;

/** Keys, and what the cursor's row must show up to the cursor before the next are typed. */
export type Keys = readonly [keys: string, shown: RegExp];

/** Types a line, and enters it once it shows. `then` is what follows, if that is not the first prompt again. */
export const entering = (line: string, then = AT_PROMPT): Keys[] => [
  [line, new RegExp(`${line.slice(-3).replace(/\W/g, '\\$&')}$`)],
  ['\r', then],
];

export interface SessionOptions {
  readonly shell: keyof typeof START_UP_FILES;
  readonly prompt?: 'plain' | 'elaborate';
  readonly recorder?: keyof typeof RECORDERS;
  readonly file?: string;
  readonly cols?: number;
  readonly rows?: number;
}

/** Records a session to a file in the workspace, ends it with `exit`, and gives the file's text. */
export async function recordSession(sh, options: SessionOptions, steps: readonly Keys[]) {
  const { shell, prompt = 'plain', recorder = 'trec', file = 'take.cast', cols = 60, rows = 24 } = options;
  sh.write(START_UP_FILES[shell].file, `${START_UP_FILES[shell][prompt]}\n`);
  // Otherwise Debian's zsh sets up completion, and fish reads every manual page.
  sh.write('.zshenv', 'unsetopt global_rcs\n');
  sh.write('.local/share/fish/generated_completions/.keep', '');
  const xterm = new headless.Terminal({ cols, rows, allowProposedApi: true, logLevel: 'off' });
  const line = `export SHELL=$(command -v ${shell}); exec ${RECORDERS[recorder](shell, file)}`;
  const pty = spawn('sh', ['-c', line], { cols, rows, cwd: sh.path, env: sh.env });
  let open = true;
  let written = 0;
  pty.onExit(() => (open = false));
  pty.onData((data) => xterm.write(data, () => written++));
  xterm.onData((answer) => open && pty.write(answer));
  sh.cleanups.push(() => open && killGroup(pty.pid));

  const beforeCursor = () => {
    const { active } = xterm.buffer;
    return active.getLine(active.baseY + active.cursorY).translateToString(false, 0, active.cursorX);
  };
  // The same screen at two looks in a row, so that keys do not arrive while the shell is still drawing.
  const shows = (shown, since) => {
    let last = since;
    return eventually(() => {
      const steady = written === last && written > since;
      last = written;
      return steady ? beforeCursor() : `still drawing: ${beforeCursor()}\n`;
    }).toMatch(shown);
  };
  await shows(AT_PROMPT, 0);
  for (const [keys, shown] of [...steps, ['exit', /exit$/] as const]) {
    pty.write(keys);
    await shows(shown, written);
  }
  pty.write('\r');
  await eventually(() => open).toBe(false);
  return sh.read(file);
}
