import type { Command } from './command.js';
import { dashed, optionsOf } from './usage.js';

type Loaded = readonly (readonly [name: string, command: Command])[];

const spellings = (name: string, aliases: readonly string[]): string[] => [name, ...aliases].map(dashed);

const programNames = (commands: Loaded): string[] => ['termpipe', ...commands.map(([name]) => `t${name}`)];

function bash(commands: Loaded): string {
  const cases = commands.map(([name, { args }]) => {
    const options = optionsOf(args).flatMap(([key, { aliases }]) => spellings(key, aliases));
    return `    t${name}) options='${options.join(' ')}' ;;`;
  });
  return `_termpipe() {
  local name=\${COMP_WORDS[0]##*/} word=\${COMP_WORDS[COMP_CWORD]} options=
  COMPREPLY=()
  if [[ $name == termpipe ]]; then
    if ((COMP_CWORD == 1)); then
      COMPREPLY=($(compgen -W '${commands.map(([name]) => name).join(' ')} completion help' -- "$word"))
      return
    fi
    name=t\${COMP_WORDS[1]}
  fi
  case $name in
${cases.join('\n')}
  esac
  if [[ $word == -* ]]; then COMPREPLY=($(compgen -W "$options" -- "$word")); fi
}
complete -o default -F _termpipe ${programNames(commands).join(' ')}
`;
}

const zshText = (text: string): string => text.replace(/[[\]:\\]/g, '\\$&').replaceAll("'", "'\\''");

function zsh(commands: Loaded): string {
  const cases = commands.map(([name, { args }]) => {
    const options = optionsOf(args).flatMap(([key, { aliases, summary, words, optional }]) => {
      const values = optional
        ? ''
        : words.map((word) => `:${zshText(word)}:${/FILE|DIR/.test(word) ? '_files' : ' '}`).join('');
      return spellings(key, aliases).map((spelling) => `'*${spelling}[${zshText(summary)}]${values}'`);
    });
    return `    t${name}) _arguments -s ${options.join(' ')} '*:file:_files' ;;`;
  });
  return `#compdef ${programNames(commands).join(' ')}
_termpipe() {
  local name=\${words[1]:t}
  if [[ $name == termpipe ]]; then
    if ((CURRENT == 2)); then
      local -a names=(${commands.map(([name, { summary }]) => `'${name}:${zshText(summary)}'`).join(' ')})
      _describe command names
      return
    fi
    shift words
    ((CURRENT--))
    name=t$words[1]
  fi
  case $name in
${cases.join('\n')}
  esac
}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _termpipe "$@"; else compdef _termpipe ${programNames(commands).join(' ')}; fi
`;
}

/** The completion script for each shell. */
export const COMPLETIONS = { bash, zsh };
