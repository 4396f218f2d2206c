# Makes zsh report its commands; reports.ts reads the reports. It is read as the .zshenv of a ZDOTDIR of ours.

# No array is exported, even under ALL_EXPORT.
typeset -ga __termpipe
__termpipe=("$TERMPIPE_HOOKS_KEY")
if [[ -n ${TERMPIPE_HOOKS_SAVED+set} ]]; then ZDOTDIR=$TERMPIPE_HOOKS_SAVED; else unset ZDOTDIR; fi
if [[ $TERMPIPE_HOOKS_START == none ]]; then unsetopt rcs; fi
unset -m 'TERMPIPE_HOOKS_*'

# Standard error is shut in each hook, so that XTRACE shows nothing of them.
__termpipe_report() {
  {
    emulate -L zsh
    local text=${1//\%/%25} code
    for code in 09 0A 0D 1B 1E 1F; do text=${text//${(#):-0x$code}/%$code}; done
    builtin printf '\036%s%s\037' "$__termpipe[1]" "$text" >/dev/tty
  } 2>/dev/null
}

__termpipe_done() { { __termpipe_report "done $?"; } 2>/dev/null; }

__termpipe_run() { { __termpipe_report "run${1:+ $1}"; } 2>/dev/null; }

# The hooks go back to their places each time, since plug-ins add theirs at any time.
__termpipe_prompt() {
  {
    emulate -L zsh
    typeset -ga precmd_functions preexec_functions
    precmd_functions=(__termpipe_done ${precmd_functions:#__termpipe_*} __termpipe_prompt)
    preexec_functions=(${preexec_functions:#__termpipe_*} __termpipe_run)
    __termpipe_report "prompt $PWD"
  } 2>/dev/null
}

# This runs just before the first prompt, whatever the user's files do to the lists of hooks.
__termpipe_start() {
  {
    local previous=$?
    __termpipe_prompt
    return $previous
  } 2>/dev/null
}
sched +0 __termpipe_start

if [[ -o rcs && -r ${ZDOTDIR-$HOME}/.zshenv ]]; then source "${ZDOTDIR-$HOME}/.zshenv"; fi
