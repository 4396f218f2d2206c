// What joins each shell to completion.ts. yargs' own scripts serve one program only, and in zsh offer no file names.
// Both ask the termpipe that stands beside the command being typed, and take a failure to mean file names.
import type { Commands } from './command.js';
import { oneOf } from './value-parsers.js';

const bash = (programs: string): string => `_termpipe() {
  local name=\${COMP_WORDS[0]##*/} word=\${COMP_WORDS[COMP_CWORD]} before offers
  local folder=\${COMP_WORDS[0]%"$name"} line=()
  [[ $folder == '~/'* ]] && folder=$HOME\${folder#?}
  [[ $name == termpipe ]] || line=("$name")
  # bash makes three words of --to=v2.
  for before in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do [[ $before == = ]] || line+=("$before"); done
  [[ $word == = ]] && word=
  offers=$(SHELL=bash ZSH_NAME= "\${folder}termpipe" --get-yargs-completions "\${line[@]}" "$word" 2>/dev/null)
  COMPREPLY=($(compgen -W "$offers" -- "$word"))
}
complete -o default -F _termpipe ${programs}
`;

const zsh = (programs: string): string => `#compdef ${programs}
_termpipe() {
  local name=\${words[1]:t} answer
  local folder=\${words[1]%$name}
  local -a line=("\${(@Q)words[2,CURRENT]}") offers
  [[ $folder == '~/'* ]] && folder=$HOME\${folder#?}
  [[ $name == termpipe ]] || line=("$name" "\${line[@]}")
  if answer=$(SHELL=zsh "\${folder}termpipe" --get-yargs-completions "\${line[@]}" 2>/dev/null); then
    offers=(\${(f)answer})
    _describe termpipe offers
  else
    _files
  fi
}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _termpipe "$@"; else compdef _termpipe ${programs}; fi
`;

export function script(commands: Commands, shell: string): string {
  const programs = ['termpipe', ...Object.keys(commands).map((name) => `t${name}`)];
  return { bash, zsh }[oneOf(['bash', 'zsh'])(shell)](programs.join(' '));
}
