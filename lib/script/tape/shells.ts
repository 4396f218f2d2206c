// How VHS starts each shell, with none of the user's files and a prompt of `> `.
import { basename } from 'node:path';
import type { Environment } from '../../pty/program.js';

export interface Shell {
  readonly command: readonly string[];
  readonly variables: Environment;
}

const BASH_PROMPT = String.raw`\[\e[38;2;90;86;224m\]> \[\e[0m\]`;

const FISH_START = 'set fish_greeting; function fish_prompt; set_color 5B56E0; echo -n "> "; set_color normal; end';

const POWERSHELL = {
  args: [
    '-NoLogo',
    '-NoProfile',
    '-NoExit',
    '-Command',
    'Set-PSReadLineOption -HistorySaveStyle SaveNothing; function prompt { Write-Host -NoNewline -ForegroundColor Blue ">"; " " }',
  ],
};

const SHELLS = new Map<string, { readonly args?: readonly string[]; readonly variables?: Environment }>([
  ['bash', { args: ['--noprofile', '--norc', '--login', '+o', 'history'], variables: { PS1: BASH_PROMPT } }],
  ['osh', { args: ['--norc'], variables: { PS1: BASH_PROMPT } }],
  ['zsh', { args: ['--histnostore', '--no-rcs'], variables: { PROMPT: '%F{#5B56E0}> %f' } }],
  ['fish', { args: ['--login', '--no-config', '--private', '-C', FISH_START] }],
  ['xonsh', { args: ['--no-rc', '-D', 'PROMPT={#5B56E0}>{RESET} '] }],
  [
    'nu',
    {
      args: ['--execute', String.raw`$env.PROMPT_COMMAND = "\e[38;2;91;86;224m>\e[m "; $env.PROMPT_COMMAND_RIGHT = ""`],
    },
  ],
  ['powershell', POWERSHELL],
  ['pwsh', POWERSHELL],
  ['cmd', { args: ['/k', 'prompt $G$S'] }],
]);

/** VHS takes only the names above. Any other program is started as it is. */
export function shellNamed(name: string): Shell {
  const { args = [], variables = { PS1: '> ' } } = SHELLS.get(basename(name)) ?? {};
  return { command: [name, ...args], variables };
}
