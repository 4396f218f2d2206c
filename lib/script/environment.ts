// The environment of a script's shell: the user's, less what would make a demo look different on each machine.
import type { Environment } from '../pty/program.js';
import type { Script } from './script.js';

const PERSONAL = /^(PS\d|R?PROMPT.*|(BASH_)?ENV|COLUMNS|LINES|TMUX.*|STY)$/;

const UTF8_LOCALE = 'C.UTF-8';

/** What every script sets, unless it says otherwise. */
export const CLEAN_VARIABLES: Environment = {
  TERM: 'xterm-256color',
  HISTFILE: '/dev/null',
  INPUTRC: '/dev/null',
  BASH_SILENCE_DEPRECATION_WARNING: '1',
};

export function environmentOf({ variables }: Script): Environment {
  const inherited = Object.entries(process.env).filter(([name]) => !PERSONAL.test(name));
  const env: Environment = { LANG: UTF8_LOCALE, ...Object.fromEntries(inherited) };
  // In the C locale a line editor drops what is typed beyond ASCII.
  const decisive = ['LC_ALL', 'LC_CTYPE'].find((name) => env[name]) ?? 'LANG';
  return { ...env, ...(/^(C|POSIX|)$/.test(env[decisive] ?? '') ? { [decisive]: UTF8_LOCALE } : {}), ...variables };
}
