# The pipes are opened only for the moment of each write and read. bash cannot keep a descriptor
# from its children, nor from a user who happens to pick the same number.

_gitgauge_is_running() {
  [[ -p $_gitgauge_folder/request && -p $_gitgauge_folder/reply ]] || return 1
  if [[ -e /proc/self/cwd ]]; then [[ -e /proc/$_gitgauge_server/cwd ]]; else builtin kill -0 "$_gitgauge_server" 2>/dev/null; fi
}

# The variable is exported so that a shell started by `exec` can stop the server that it inherits.
_gitgauge_stop() {
  local record=${_GITGAUGE_SERVER-}
  if [[ $record == "$BASHPID "*/gitgauge.* ]]; then
    record=${record#* }
    _gitgauge_server=${record%% *} _gitgauge_folder=${record#* }
    # A server can outlive its folder, which a cleaner of temporary files may delete.
    if _gitgauge_is_running || command grep -qsF -- "$_gitgauge_folder" "/proc/$_gitgauge_server/cmdline"; then
      builtin kill "$_gitgauge_server" 2>/dev/null
    fi
    command rm -f -- "$_gitgauge_folder/request" "$_gitgauge_folder/reply" "$_gitgauge_folder/error"
    command rmdir -- "$_gitgauge_folder" 2>/dev/null
  fi
  _gitgauge_owner='' _gitgauge_server='' _gitgauge_folder=''
  return 0
}

_gitgauge_start() {
  local colour=never owner=$BASHPID said
  _gitgauge_stop
  [[ $- != *i* ]] || colour=always
  # The user's descriptors are closed first: a server that held a file would hold its lock too.
  said=$(
    set +f
    for fd in /dev/fd/*; do
      fd=${fd##*/}
      [[ $fd == [0-9][0-9]* ]] && exec {fd}>&-
    done 2>/dev/null
    exec /bin/sh -c @LAUNCH@ sh pipe --shell=bash --color=$colour --pid="$owner" </dev/null 2>/dev/null
  ) || { _gitgauge_reason=$said && return 1; }
  _gitgauge_owner=$owner _gitgauge_server=${said%% *} _gitgauge_folder=${said#* } _gitgauge_unanswered=0
  _gitgauge_partial=''
  export _GITGAUGE_SERVER="$owner $said"
}

# What an answer depends on.
_gitgauge_describe() {
  local name directory=${PWD-}
  [[ $directory -ef . ]] || directory=$(builtin pwd -P 2>/dev/null) || directory=
  _gitgauge_request=("$directory")
  for name in "${!GIT_@}" HOME PATH XDG_CONFIG_HOME; do
    [[ -v $name && ${!name@a} == *x* ]] && _gitgauge_request+=("$name=${!name}")
  done
  _gitgauge_request+=(@SETTING_PAIRS@)
}

# Fails only where git can find no repository, so that no server is needed yet.
_gitgauge_may_be_inside() {
  local directory=.
  [[ ! ${GIT_DIR+set} ]] || return 0
  until [[ -e $directory/.git || -e $directory/HEAD || -L $directory/HEAD || ! -d $directory/.. ]]; do
    [[ ! $directory -ef $directory/.. ]] || return 1
    directory+=/..
  done
}

# Reads one reply within $1 milliseconds. Status 1: no reply. Status 2: the server is gone.
_gitgauge_read() {
  local left=$1 slice seconds piece IFS=$'\37'
  while ((slice = left > 200 ? 200 : left, left -= slice, 1)); do
    builtin printf -v seconds '0.%03d1' "$slice"
    if IFS='' builtin read -r -t "$seconds" piece <>"$_gitgauge_folder/reply"; then
      piece=$_gitgauge_partial$piece
      _gitgauge_fields=($piece) _gitgauge_partial='' _gitgauge_unanswered=0
      return 0
    fi
    # The time can run out in the middle of a line.
    _gitgauge_partial+=$piece piece=''
    _gitgauge_is_running || return 2
    ((left > 0)) || return 1
  done
}

_gitgauge_assign() {
  builtin unset @VARIABLES@
  if [[ ${GITGAUGE_EXPORT-} == 1 ]]; then builtin declare -gx "$@"; else builtin declare -g "$@"; fi
  builtin export -n _gitgauge_fallback _gitgauge_problem
  _gitgauge_assigned="$*"
}

# Succeeds unless the server is gone.
_gitgauge_ask() {
  local wait=$1
  _gitgauge_is_running || return 1
  # A stopped server would let the pipe fill up, and the next write would block.
  if ((_gitgauge_unanswered++ >= 8)); then _gitgauge_read "$wait" || return $(($? == 2)); fi
  builtin printf '%s\0' "$_gitgauge_id" "$wait" "${_gitgauge_request[@]}" \
    "KEPT=${_gitgauge_kept[0]-}" "COMMAND=${_gitgauge_command-}" '' 1<>"$_gitgauge_folder/request"
  while _gitgauge_read "$wait" || return $(($? == 2)); do
    [[ ${_gitgauge_fields[0]-} == "$_gitgauge_id" ]] || continue
    [[ ${_gitgauge_fields[1]-} != KEPT ]] || _gitgauge_fields=("${_gitgauge_kept[@]}")
    _gitgauge_assign "${_gitgauge_fields[@]:1}"
    _gitgauge_answered_in=$PWD
    [[ ${GITGAUGE_STALE-} ]] || { _gitgauge_kept=("${_gitgauge_fields[@]}") && return 0; }
    wait=$((wait / 2))
  done
}

_gitgauge_say_once() {
  [[ $1 && $_gitgauge_told != *"$1"* ]] || return 0
  _gitgauge_told+=$1
  builtin printf 'gitgauge: %s\n' "$1" >&2
}

_gitgauge_refresh() {
  local - IFS=$' \t\n' wait=100 first_wait=500 fallback=...
  set -f +aeuxv
  if [[ $GITGAUGE_WAIT_MS && $GITGAUGE_WAIT_MS != *[!0-9]* && ${#GITGAUGE_WAIT_MS} -lt 10 ]]; then
    wait=$((10#$GITGAUGE_WAIT_MS)) first_wait=$wait
  fi
  _gitgauge_id=$((_gitgauge_id + 1)) _gitgauge_assigned='' _gitgauge_reason=''
  _gitgauge_describe
  # If no answer comes, the old one must not pass for the new one.
  [[ $_gitgauge_answered_in != "$PWD" ]] || fallback=${_gitgauge_fallback:-...}
  GITGAUGE_STALE=1 GITGAUGE_PROMPT=$fallback
  if [[ $_gitgauge_owner != "$BASHPID" ]] && ! _gitgauge_may_be_inside; then
    _gitgauge_assign GITGAUGE_PROMPT=
  # A subshell has its own server, or it would take replies that are meant for its parent.
  elif ! { [[ $_gitgauge_owner == "$BASHPID" ]] && _gitgauge_ask "$wait"; } &&
    ! { _gitgauge_start && _gitgauge_ask "$first_wait"; }; then
    [[ $_gitgauge_reason ]] || builtin read -r _gitgauge_reason 2>/dev/null <"$_gitgauge_folder/error"
    _gitgauge_stop
    _gitgauge_assign "GITGAUGE_ERROR=gitgauge serve does not start${_gitgauge_reason:+: $_gitgauge_reason}" \
      "GITGAUGE_PROMPT=gitgauge error"
  fi
  [[ $_gitgauge_assigned ]] || _gitgauge_assign GITGAUGE_STALE=1 "GITGAUGE_PROMPT=$fallback" "_gitgauge_fallback=$fallback"
  _gitgauge_say_once "$_gitgauge_problem"
  return 0
}

gitgauge_update() {
  _gitgauge_refresh && :
  [[ $_gitgauge_assigned != "${_gitgauge_announced-}" ]] || return 0
  _gitgauge_announced=$_gitgauge_assigned
  if builtin declare -F gitgauge_on_update >/dev/null; then gitgauge_on_update; fi
  return 0
}

# Runs before the other hooks, so that they see the new values.
_gitgauge_first() {
  local status=$? _gitgauge_command='\#'
  _gitgauge_command=${_gitgauge_command@P}
  if [[ ! $_gitgauge_has_run ]]; then gitgauge_update; fi
  _gitgauge_has_run=1
  return "$status"
}

# Runs after them, in case one has changed the directory or git's variables, as direnv does.
_gitgauge_last() {
  local status=$? asked="${_gitgauge_request[*]-}" _gitgauge_command=''
  if [[ $_gitgauge_has_run ]]; then _gitgauge_describe; fi
  if [[ ! $_gitgauge_has_run || $asked != "${_gitgauge_request[*]}" ]]; then gitgauge_update; fi
  _gitgauge_has_run=''
  _gitgauge_say_once "${GITGAUGE_NOTICE-}"
  if [[ ${PROMPT_COMMAND[*]-} != "$_gitgauge_arranged" ]]; then _gitgauge_arrange; fi
  return "$status"
}

# Puts the two hooks back around any that were added since. The '&& : "$_"' keeps `set -e` from
# acting on $?, and keeps $_. From 5.1 on, bash gives each element the user's own PIPESTATUS too.
_gitgauge_arrange() {
  local first='_gitgauge_first "$_" && : "$_"' last='_gitgauge_last "$_" && : "$_"'
  local each hook seen='' others=() preexec=()
  # bash-preexec installs itself at the first prompt, and takes any hook after that for a command.
  if [[ ${PROMPT_COMMAND[*]-} == *__bp_install* && ${PROMPT_COMMAND[*]} != *__bp_interactive_mode* ]]; then
    precmd_functions=(_gitgauge_first ${precmd_functions[@]+"${precmd_functions[@]}"} _gitgauge_last)
    _gitgauge_arranged=''
    return
  fi
  for each in ${PROMPT_COMMAND[@]+"${PROMPT_COMMAND[@]}"}; do
    for hook in "$first" "$last"; do
      each=${each//"$hook"[;$'\n']/} each=${each//"$hook ;"/} each=${each//"$hook"/}
    done
    # bash-preexec needs this one to be the very last, and runs its own list before all others.
    if [[ $each == *__bp_interactive_mode ]]; then
      each=${each%__bp_interactive_mode} preexec=(__bp_interactive_mode)
    fi
    # A startup file that is read again finds its hook gone from element 0, and sets it once more.
    hook=$'\37'${each//[;[:space:]]/}$'\37'
    if [[ $each == *[![:space:]]* && $seen != *"$hook"* ]]; then others+=("$each") seen+=$hook; fi
  done
  others=("$first" ${others[@]+"${others[@]}"} "$last" ${preexec[@]+"${preexec[@]}"})
  if ((${#preexec[@]})); then
    local functions=(_gitgauge_first)
    for each in ${precmd_functions[@]+"${precmd_functions[@]}"}; do
      [[ $each == _gitgauge_* ]] || functions+=("$each")
    done
    others=("${others[@]:1}") precmd_functions=("${functions[@]}")
  fi
  if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501)); then
    PROMPT_COMMAND=("${others[@]}")
  else
    builtin printf -v PROMPT_COMMAND '%s\n' "${others[@]}"
    PROMPT_COMMAND=${PROMPT_COMMAND%$'\n'}
  fi
  _gitgauge_arranged=${PROMPT_COMMAND[*]}
}

_gitgauge_stop
_gitgauge_id=0 _gitgauge_told='' _gitgauge_has_run='' _gitgauge_kept=() GITGAUGE_PROMPT=''
_gitgauge_arrange
