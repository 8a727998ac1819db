# gitgauge for zsh: eval "$(gitgauge init zsh)"
zmodload zsh/system zsh/datetime zsh/parameter

_gitgauge_stop() {
  [[ -n ${_gitgauge_owner-} ]] || return 0
  _gitgauge_unlisten
  exec {_gitgauge_request}>&- {_gitgauge_reply}<&-
  _gitgauge_owner=
}

# Named pipes, unlinked at once: a coprocess would be a job, and zsh allows only one.
_gitgauge_start() {
  local folder hold colour=never owner=$sysparams[pid]
  _gitgauge_stop
  [[ -o interactive ]] && colour=always
  folder=$(command mktemp -d "${TMPDIR:-/tmp}/gitgauge.XXXXXXXX" 2>/dev/null) || return 1
  # Writing to a pipe that is also open for reading cannot end the shell with SIGPIPE.
  if command mkfifo $folder/request $folder/reply &&
    sysopen -rw -o cloexec -u _gitgauge_request $folder/request &&
    sysopen -rw -o cloexec -u hold $folder/reply &&
    sysopen -r -o cloexec -u _gitgauge_reply $folder/reply; then
    (
      exec <$folder/request >&$hold 2>/dev/null
      exec {_gitgauge_request}>&- {_gitgauge_reply}<&- {hold}>&-
      builtin cd -q /
      command sh -c 'trap "" INT QUIT TSTP; exec 3<&0; "$@" <&3 3<&- &' sh \
        @COMMAND@ serve --shell=zsh --color=$colour --pid=$owner
    )
    exec {hold}>&-
    typeset -g _gitgauge_owner=$owner _gitgauge_buffer= _gitgauge_unanswered=0
  fi
  command rm -rf -- $folder
  [[ -n $_gitgauge_owner ]]
}

_gitgauge_send() {
  local name directory=$PWD fields=(PROMPT_BANG=$2)
  [[ $directory -ef . ]] || directory=$(command pwd -P 2>/dev/null)
  for name in ${(k)parameters[(I)GIT_*]} HOME PATH XDG_CONFIG_HOME; do
    [[ $parameters[$name] == *export* ]] && fields+=("$name=${(P)name}")
  done
  for name in GITGAUGE_{ASCII,SYMBOLS,MAX_AGE_MS} NO_COLOR TERM LC_ALL LC_CTYPE LANG; do
    fields+=("$name=${(P)name}")
  done
  ((++_gitgauge_unanswered))
  print -rNu $_gitgauge_request -- $_gitgauge_id $1 "$directory" $fields ''
}

_gitgauge_assign() {
  local field
  unset @VARIABLES@
  for field; do typeset -g -- $field; done
}

# Takes in the replies that come within $1 seconds. Fails if the server is gone.
_gitgauge_receive() {
  local chunk fields
  sysread -t $1 -i $_gitgauge_reply chunk || { (($? != 5)); return }
  _gitgauge_buffer+=$chunk _gitgauge_unanswered=0
  while [[ $_gitgauge_buffer == *$'\n'* ]]; do
    fields=(${(ps:\037:)${_gitgauge_buffer%%$'\n'*}})
    _gitgauge_buffer=${_gitgauge_buffer#*$'\n'}
    [[ $fields[1] == $_gitgauge_id ]] && _gitgauge_assign $fields[2,-1]
  done
  return 0
}

_gitgauge_ask() {
  local -F left deadline=$((EPOCHREALTIME + $1 / 1000.0))
  local is_sent
  while true; do
    # A stopped server would let the pipe fill up, and the next write would block.
    [[ -z $is_sent ]] && ((_gitgauge_unanswered < 8)) && is_sent=1 && _gitgauge_send $1 $2
    ((left = deadline - EPOCHREALTIME))
    _gitgauge_receive $((left > 0 ? left : 0)) || return 1
    [[ -n $GITGAUGE_STALE ]] && ((EPOCHREALTIME < deadline)) || return 0
  done
}

gitgauge_update() {
  local bang=$options[promptbang]
  emulate -L zsh
  local wait=100 first_wait=500
  [[ $GITGAUGE_WAIT_MS == <0-999999999> ]] && wait=$((10#$GITGAUGE_WAIT_MS)) first_wait=$wait
  ((++_gitgauge_id))
  _gitgauge_assign GITGAUGE_STALE=1 GITGAUGE_PROMPT=...
  # A subshell has its own server, or it would take replies that are meant for its parent.
  [[ $_gitgauge_owner == $sysparams[pid] ]] && _gitgauge_ask $wait $bang && return 0
  _gitgauge_start && _gitgauge_ask $first_wait $bang && return 0
  _gitgauge_assign 'GITGAUGE_ERROR=gitgauge serve does not start' 'GITGAUGE_PROMPT=gitgauge error'
}

_gitgauge_unlisten() {
  [[ -z ${_gitgauge_listening-} ]] || zle -F $_gitgauge_listening 2>/dev/null
  _gitgauge_listening=
}

# The line editor calls this when a late answer comes.
_gitgauge_late() {
  () {
    emulate -L zsh
    _gitgauge_receive 0 && [[ -n $GITGAUGE_STALE ]] || _gitgauge_unlisten
  }
  zle reset-prompt
}

_gitgauge_hook() {
  gitgauge_update
  # A prompt that refers to a variable needs this option; any other prompt is left as it is.
  if [[ ${PROMPT-}${RPROMPT-} == *\$(\{|)GITGAUGE_* ]]; then setopt prompt_subst; fi
  () {
    emulate -L zsh
    _gitgauge_unlisten
    if [[ -n $GITGAUGE_STALE && -o zle ]]; then
      _gitgauge_listening=$_gitgauge_reply
      zle -F $_gitgauge_reply _gitgauge_late
    fi
    if [[ -n $GITGAUGE_NOTICE && $_gitgauge_told != *$GITGAUGE_NOTICE* ]]; then
      _gitgauge_told+=$GITGAUGE_NOTICE
      print -ru2 -- "gitgauge: $GITGAUGE_NOTICE"
    fi
  }
}

() {
  emulate -L zsh
  _gitgauge_stop
  typeset -g _gitgauge_{owner,request,reply,told,listening}= _gitgauge_id=0 GITGAUGE_PROMPT=
  # First, so that other hooks see the new values.
  typeset -ga precmd_functions
  precmd_functions=(_gitgauge_hook ${precmd_functions:#_gitgauge_hook})
}
