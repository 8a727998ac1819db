zmodload zsh/system zsh/datetime zsh/parameter
_gitgauge_program=@PROGRAM@

# The variable is exported so that a shell started by `exec` can stop the server that it inherits.
_gitgauge_stop() {
  local record=(${(s: :)_GITGAUGE_SERVER}) folder=${${_GITGAUGE_SERVER#* }#* }
  if [[ -n $_gitgauge_owner ]]; then
    _gitgauge_unlisten
    exec {_gitgauge_request}>&- {_gitgauge_reply}<&-
    _gitgauge_owner=
  fi
  [[ $record[1] == $sysparams[pid] && $folder == */gitgauge.* ]] || return 0
  [[ -p $folder/request && $1 != has-ended ]] && builtin kill $record[2] 2>/dev/null
  command rm -f -- $folder/request $folder/reply $folder/error
  command rmdir -- $folder 2>/dev/null
  unset _GITGAUGE_SERVER
}

# Named pipes: a coprocess would be a job, and zsh allows only one.
_gitgauge_start() {
  local said hold fd colour=never owner=$sysparams[pid]
  _gitgauge_stop has-ended
  [[ -o interactive ]] && colour=always
  # The user's descriptors are closed first: a server that held a file would hold its lock too.
  said=$(
    for fd in /dev/fd/<10->(N:t); do { exec {fd}>&- } 2>/dev/null; done
    command /bin/sh -c @LAUNCH@ sh pipe --shell=zsh --color=$colour --pid=$owner </dev/null 2>/dev/null
  ) || { _gitgauge_reason=$said; return 1 }
  export _GITGAUGE_SERVER="$owner $said"
  typeset -g _gitgauge_folder=${said#* }
  # Writing to a pipe that is also open for reading cannot end the shell with SIGPIPE.
  {
    sysopen -rw -o cloexec -u _gitgauge_request $_gitgauge_folder/request &&
      sysopen -rw -o cloexec -u hold $_gitgauge_folder/reply &&
      sysopen -r -o cloexec -u _gitgauge_reply $_gitgauge_folder/reply
  } 2>/dev/null || return 1
  exec {hold}>&-
  typeset -g _gitgauge_owner=$owner _gitgauge_buffer= _gitgauge_unanswered=0
}

# What an answer depends on.
_gitgauge_describe() {
  local name directory=$PWD
  [[ $directory -ef . ]] || directory=$(command pwd -P 2>/dev/null)
  _gitgauge_fields=("$directory" @SETTING_PAIRS@)
  for name in ${(k)parameters[(I)GIT_*]} HOME PATH XDG_CONFIG_HOME; do
    [[ $parameters[$name] == *export* ]] && _gitgauge_fields+=("$name=${(P)name}")
  done
}

# Fails only where git can find no repository, so that no server is needed yet.
_gitgauge_may_be_inside() {
  local directory=.
  ((!$+GIT_DIR)) || return 0
  until [[ -e $directory/.git || -e $directory/HEAD || -L $directory/HEAD || ! -d $directory/.. ]]; do
    [[ ! $directory -ef $directory/.. ]] || return 1
    directory+=/..
  done
}

_gitgauge_assign() {
  unset @VARIABLES@
  typeset -g -- "$@" _gitgauge_assigned="$*"
  [[ $GITGAUGE_EXPORT != 1 ]] || export ${${(M)@:#GITGAUGE_*}%%=*}
}

# Takes in the replies that come within $1 seconds. Fails if the server is gone.
_gitgauge_receive() {
  local chunk fields
  sysread -t $1 -i $_gitgauge_reply chunk || { (($? != 5)); return }
  _gitgauge_buffer+=$chunk _gitgauge_unanswered=0
  while [[ $_gitgauge_buffer == *$'\n'* ]]; do
    fields=(${(ps:\037:)${_gitgauge_buffer%%$'\n'*}})
    _gitgauge_buffer=${_gitgauge_buffer#*$'\n'}
    [[ $fields[1] == $_gitgauge_id ]] || continue
    _gitgauge_assign $fields[2,-1]
    _gitgauge_answered_in=$PWD
  done
  return 0
}

_gitgauge_ask() {
  local -F left deadline=$((EPOCHREALTIME + $1 / 1000.0))
  local is_sent
  while true; do
    # A stopped server would let the pipe fill up, and the next write would block.
    if [[ -z $is_sent ]] && ((_gitgauge_unanswered < 8)); then
      is_sent=1
      ((++_gitgauge_unanswered))
      print -rNu $_gitgauge_request -- $_gitgauge_id $1 "${_gitgauge_fields[@]}" PROMPT_BANG=$2 ''
    fi
    ((left = deadline - EPOCHREALTIME))
    _gitgauge_receive $((left > 0 ? left : 0)) || return 1
    [[ -n $GITGAUGE_STALE ]] && ((EPOCHREALTIME < deadline)) || return 0
  done
}

_gitgauge_say_once() {
  emulate -L zsh
  [[ -n $1 && $_gitgauge_told != *$1* ]] || return 0
  _gitgauge_told+=$1
  ! zle 2>/dev/null || zle -I
  print -ru2 -- "gitgauge: $1"
}

_gitgauge_refresh() {
  emulate -L zsh
  local wait=100 first_wait=500 fallback=...
  [[ $GITGAUGE_WAIT_MS == <0-999999999> ]] && wait=$((10#$GITGAUGE_WAIT_MS)) first_wait=$wait
  ((++_gitgauge_id))
  _gitgauge_reason=
  _gitgauge_describe
  # If no answer comes, the old one must not pass for the new one.
  [[ $_gitgauge_answered_in == $PWD ]] && fallback=${_gitgauge_fallback:-...}
  _gitgauge_assign GITGAUGE_STALE=1 GITGAUGE_PROMPT=$fallback _gitgauge_fallback=$fallback
  # A subshell has its own server, or it would take replies that are meant for its parent.
  [[ $_gitgauge_owner == $sysparams[pid] ]] && _gitgauge_ask $wait $1 && return 0
  _gitgauge_may_be_inside || { _gitgauge_assign GITGAUGE_PROMPT=; return 0 }
  _gitgauge_start && _gitgauge_ask $first_wait $1 && return 0
  [[ -n $_gitgauge_reason || ! -r $_gitgauge_folder/error ]] || read -r _gitgauge_reason <$_gitgauge_folder/error
  _gitgauge_stop has-ended
  _gitgauge_assign "GITGAUGE_ERROR=gitgauge serve does not start${_gitgauge_reason:+: $_gitgauge_reason}" \
    'GITGAUGE_PROMPT=gitgauge error'
}

# With the user's own options, for the sake of their function.
_gitgauge_announce() {
  _gitgauge_say_once "${_gitgauge_problem-}"
  [[ "$_gitgauge_assigned" != "${_gitgauge_announced-}" ]] || return 0
  typeset -g _gitgauge_announced="$_gitgauge_assigned"
  if typeset -f gitgauge_on_update >/dev/null; then gitgauge_on_update; fi
  return 0
}

gitgauge_update() {
  if [[ -o promptbang ]]; then _gitgauge_refresh on; else _gitgauge_refresh off; fi
  _gitgauge_announce
}

_gitgauge_listen() {
  emulate -L zsh
  _gitgauge_unlisten
  [[ -n $GITGAUGE_STALE && -n $_gitgauge_owner && -o zle ]] || return 0
  _gitgauge_listening=$_gitgauge_reply
  zle -F $_gitgauge_reply _gitgauge_late
}

_gitgauge_unlisten() {
  [[ -z $_gitgauge_listening ]] || zle -F $_gitgauge_listening 2>/dev/null
  _gitgauge_listening=
}

# The line editor calls this when a late answer comes.
_gitgauge_late() {
  () {
    emulate -L zsh
    _gitgauge_receive 0 && [[ -n $GITGAUGE_STALE ]] || _gitgauge_unlisten
  }
  _gitgauge_announce
  zle reset-prompt
}

# Runs before the other hooks, so that they see the new values. Even Ctrl-C leaves it listening.
_gitgauge_first() {
  { gitgauge_update } always {
    _gitgauge_listen
    TRY_BLOCK_INTERRUPT=0
  }
}

# Runs after them, in case one has changed the directory or git's variables, as direnv does.
_gitgauge_last() {
  local asked="${_gitgauge_fields[*]}"
  () { emulate -L zsh; _gitgauge_describe }
  [[ "$asked" == "${_gitgauge_fields[*]}" ]] || _gitgauge_first
  # A new precmd has run with the old values, which matters only if it uses them.
  if [[ -z "$_gitgauge_has_run" && "${functions[precmd]-}" == *GITGAUGE_* ]]; then precmd; fi
  _gitgauge_has_run=
  if [[ "${precmd_functions[*]} ${functions[precmd]-}" != "$_gitgauge_arranged" ]]; then _gitgauge_arrange; fi
  # A prompt that refers to a variable needs this option; any other prompt is left as it is.
  if [[ "${PROMPT-}${RPROMPT-}" == *'$GITGAUGE_'* || "${PROMPT-}${RPROMPT-}" == *'${GITGAUGE_'* ]]; then
    setopt prompt_subst
  fi
  _gitgauge_say_once "${GITGAUGE_NOTICE-}"
}

_gitgauge_before_precmd() {
  local last_status=$?
  [[ -n "$_gitgauge_has_run" ]] || _gitgauge_first
  _gitgauge_has_run=1
  return $last_status
}

_gitgauge_before_hooks() {
  [[ -n "$_gitgauge_has_run" ]] || _gitgauge_first
}

# zsh runs a function called precmd before every hook, so that function gets a first line of ours.
# The line would reset $pipestatus, so a function that reads it is left as it is.
_gitgauge_arrange() {
  emulate -L zsh
  if (($+functions[precmd])) && [[ $functions[precmd] != *(_gitgauge_before_precmd|pipestatus)* ]]; then
    functions[precmd]=$'_gitgauge_before_precmd && :\n'$functions[precmd]
  fi
  precmd_functions=(_gitgauge_before_hooks ${precmd_functions:#_gitgauge_*} _gitgauge_last)
  _gitgauge_arranged="${precmd_functions[*]} $functions[precmd]"
}

# A widget that changes directory redraws the prompt without running its hooks.
_gitgauge_moved() {
  if zle 2>/dev/null && ((ZSH_SUBSHELL == 0)); then _gitgauge_first; fi
}

typeset -g _gitgauge_owner _gitgauge_listening
_gitgauge_stop
typeset -g _gitgauge_{owner,request,reply,told,reason,answered_in,arranged,has_run}= _gitgauge_id=0 GITGAUGE_PROMPT=
typeset -ga precmd_functions chpwd_functions _gitgauge_fields
chpwd_functions=(${chpwd_functions:#_gitgauge_moved} _gitgauge_moved)
_gitgauge_arrange
