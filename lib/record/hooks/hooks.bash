# Makes bash report its commands; reports.ts reads the reports. This must stay valid for bash 3.2.

# All state is in one array, since no array is exported, even under `set -a`. 0: the key. 1: the last history entry at
# the prompt. 2: the continuation prompts since then. 3: whether a prompt is waiting. 4: a status. 5, 6: what to read.
__termpipe=("$TERMPIPE_HOOKS_KEY" '' 0 '' 0 "$TERMPIPE_HOOKS_START" "${TERMPIPE_HOOKS_RC-}")
case ${__termpipe[5]} in
  login)
    set +o posix
    shopt -u inherit_errexit 2>/dev/null
    [[ -n ${TERMPIPE_HOOKS_HISTFILE+set} ]] || HISTFILE=~/.bash_history
    if [[ -n ${TERMPIPE_HOOKS_SAVED+set} ]]; then ENV=$TERMPIPE_HOOKS_SAVED; else unset ENV; fi
    ;;
  none)
    if [[ $PROMPT_COMMAND == '. "$TERMPIPE_HOOKS_FILE"' && -z ${TERMPIPE_HOOKS_SAVED+set} ]]; then
      unset PROMPT_COMMAND
    else
      PROMPT_COMMAND=${PROMPT_COMMAND/'. "$TERMPIPE_HOOKS_FILE"'/${TERMPIPE_HOOKS_SAVED:-:}}
    fi
    ;;
esac
unset "${!TERMPIPE_HOOKS_@}"

__termpipe_report() {
  local text=${1//\%/%25}
  text=${text//$'\n'/%0A}
  text=${text//$'\r'/%0D}
  text=${text//$'\t'/%09}
  text=${text//$'\033'/%1B}
  text=${text//$'\036'/%1E}
  builtin printf '\036%s%s\037' "${__termpipe[0]}" "${text//$'\037'/%1F}" >/dev/tty
}

__termpipe_return() { return "$1"; }

__termpipe_done() {
  local status=$?
  __termpipe[3]=
  __termpipe_report "done $status"
  return "$status"
}

# Only the history knows the line. It is believed if it took the line, and joined none of its parts.
__termpipe_run() {
  local entry line breaks
  entry=$(HISTTIMEFORMAT='' builtin history 1)
  line=${entry#*[0-9][ *] }
  breaks=${line//[!$'\n']/}
  if [[ ! -o history || ${#breaks} != "${__termpipe[2]}" ]]; then
    line=
  elif [[ $entry == "${__termpipe[1]}" ]]; then
    [[ ${HISTCONTROL-} == ignoredups && -z ${HISTIGNORE-} ]] || line=
  fi
  __termpipe_report "run${line:+ $line}"
}

# Before bash 4.4 there is no PS0.
__termpipe_debug() {
  if [[ -n ${__termpipe[3]} && -z ${COMP_LINE-}${READLINE_LINE-} && $BASH_COMMAND != *__termpipe* ]]; then
    __termpipe[3]=
    __termpipe_run
  fi
}

# The hooks come first and last, and do nothing in a shell that inherits them from a variable the user exports.
__termpipe_install() {
  local first='{ eval "${__termpipe+__termpipe_return $?; __termpipe_done #}(exit $?)" && :; } 2>/dev/null'
  local last='{ ${__termpipe+__termpipe_prompt}; } 2>/dev/null'
  local each others=()
  if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501)) && [[ $(declare -p PROMPT_COMMAND) != 'declare -x'* ]]; then
    # Each element of an array gets the command's own $? and PIPESTATUS. The user's first element moves up by one, so
    # a later assignment to the plain name, which lands on our hook, is meant for that.
    local own=${PROMPT_COMMAND[0]-} from=1
    if [[ ${PROMPT_COMMAND[*]-} == *"$first"* || ${PROMPT_COMMAND[*]-} == *"$last"* ]]; then
      own=${own/"$first"/"${PROMPT_COMMAND[1]:-:}"}
      from=2
    fi
    for each in "${!PROMPT_COMMAND[@]}"; do
      if ((each >= from)) && [[ ${PROMPT_COMMAND[each]} != "$last" ]]; then others+=("${PROMPT_COMMAND[each]}"); fi
    done
    PROMPT_COMMAND=("$first" "$own" "${others[@]}" "$last")
  elif [[ ${PROMPT_COMMAND-} != "$first"*"$last" ]]; then
    each=${PROMPT_COMMAND-}
    each=${each//"$first"/:}
    PROMPT_COMMAND=$first$'\n'${each//"$last"/:}$'\n'$last
  fi
}

# Themes may set the prompts anew each time.
__termpipe_prompt() {
  # In an array this hook has the status too, and stands in for a first one that was overwritten.
  local status=$?
  if [[ -n ${__termpipe[3]} && -n ${PROMPT_COMMAND[2]-} ]]; then __termpipe_report "done $status"; fi
  local run='${__termpipe+$( (__termpipe_run) 2>/dev/null)}' bare="\\036${__termpipe[0]}run\\037"
  local count='${__termpipe+${__termpipe[9+0*__termpipe[2]++]-}}' before=${PS0-} more=${PS2-}
  before=${before//"$run"/}
  before=${before//"$bare"/}
  more=${more//"$count"/}
  if shopt -q promptvars; then
    PS0=$before$run
    PS2=$more$count
  else
    PS0=$before$bare
    PS2=$more
  fi
  [[ -n $before ]] || export -n PS0
  __termpipe_install
  __termpipe[1]=$(HISTTIMEFORMAT='' builtin history 1)
  __termpipe[2]=0
  __termpipe_report "prompt ${PWD-}"
  __termpipe[3]=waiting
}

# The user's files are read outside any function, so that what they declare is global.
case ${__termpipe[5]} in
  login)
    if [[ -e /etc/profile ]]; then . /etc/profile; fi
    if [[ -e ~/.bash_profile ]]; then
      . ~/.bash_profile
    elif [[ -e ~/.bash_login ]]; then
      . ~/.bash_login
    elif [[ -e ~/.profile ]]; then
      . ~/.profile
    fi
    ;;
  rc) if [[ -e ${__termpipe[6]:-~/.bashrc} ]]; then . "${__termpipe[6]:-$HOME/.bashrc}"; fi ;;
  none) eval "${PROMPT_COMMAND-}" ;;
esac
{
  __termpipe[4]=$?
  __termpipe_install
  if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] < 404)) && [[ -z $(trap -p DEBUG) ]]; then
    trap '{ __termpipe_debug "$_"; } 2>/dev/null' DEBUG
  fi
  if [[ ${__termpipe[5]} == none ]]; then __termpipe_prompt; fi
  __termpipe_return "${__termpipe[4]}" && :
} 2>/dev/null
