# gitgauge for bash: eval "$(gitgauge init bash)"

_gitgauge_stop() {
  local owner request reply
  IFS=' ' read -r owner request reply <<<"${_GITGAUGE_PIPES-}"
  # The variable is exported so that `exec bash` can close the pipes that it inherits.
  if [[ $owner == "$$" ]]; then exec {request}>&- {reply}<&-; fi
  unset _GITGAUGE_PIPES
  _gitgauge_owner=
}

# Named pipes, unlinked at once: a coprocess would be a job, and bash allows only one.
_gitgauge_start() {
  local folder hold colour=never owner=$BASHPID
  _gitgauge_stop
  [[ $- != *i* ]] || colour=always
  folder=$(command mktemp -d "${TMPDIR:-/tmp}/gitgauge.XXXXXXXX" 2>/dev/null) || return 1
  if command mkfifo "$folder/request" "$folder/reply"; then
    # Writing to a pipe that is also open for reading cannot end the shell with SIGPIPE.
    exec {_gitgauge_request}<>"$folder/request" {hold}<>"$folder/reply" {_gitgauge_reply}<"$folder/reply"
    (
      trap '' INT QUIT TSTP
      exec <"$folder/request" >&"$hold" 2>/dev/null
      exec {_gitgauge_request}>&- {_gitgauge_reply}<&- {hold}>&-
      builtin cd /
      exec @COMMAND@ serve --shell=bash --color=$colour --pid="$owner" <&0 &
    )
    exec {hold}>&-
    export _GITGAUGE_PIPES="$$ $_gitgauge_request $_gitgauge_reply"
    _gitgauge_owner=$owner _gitgauge_unanswered=0
  fi
  command rm -rf -- "$folder"
  [[ $_gitgauge_owner ]]
}

_gitgauge_send() {
  local name directory=${PWD-} fields=("KEPT=${_gitgauge_kept[0]-}")
  [[ $directory -ef . ]] || directory=$(builtin pwd -P 2>/dev/null) || directory=
  for name in "${!GIT_@}" HOME PATH XDG_CONFIG_HOME; do
    if [[ -v $name && ${!name@a} == *x* ]]; then fields+=("$name=${!name}"); fi
  done
  for name in GITGAUGE_{ASCII,SYMBOLS,MAX_AGE_MS} NO_COLOR TERM LC_ALL LC_CTYPE LANG; do
    if [[ -v $name ]]; then fields+=("$name=${!name}"); fi
  done
  _gitgauge_unanswered=$((_gitgauge_unanswered + 1))
  printf '%s\0' "$_gitgauge_id" "$1" "$directory" "${fields[@]}" '' >&"$_gitgauge_request"
}

# Reads one reply within $1 milliseconds. Status 1: the server is gone. Above 128: no reply.
_gitgauge_read() {
  local seconds
  printf -v seconds '%d.%03d1' $(($1 / 1000)) $(($1 % 1000))
  IFS=$'\37' read -r -t "$seconds" -u "$_gitgauge_reply" -a _gitgauge_fields || return
  _gitgauge_unanswered=0
}

_gitgauge_assign() {
  local field
  unset @VARIABLES@
  for field; do printf -v "${field%%=*}" %s "${field#*=}"; done
}

# Succeeds unless the server is gone.
_gitgauge_ask() {
  local wait=$1 mark=...
  # A stopped server would let the pipe fill up, and the next write would block.
  if ((_gitgauge_unanswered < 8)) || _gitgauge_read "$wait"; then
    _gitgauge_send "$wait"
    while _gitgauge_read "$wait" || { (($? > 128)) || return 1; false; }; do
      [[ ${_gitgauge_fields[0]-} == "$_gitgauge_id" ]] || continue
      [[ ${_gitgauge_fields[1]-} != KEPT ]] || _gitgauge_fields=("${_gitgauge_kept[@]}")
      _gitgauge_assign "${_gitgauge_fields[@]:1}"
      [[ ${GITGAUGE_STALE-} ]] || { _gitgauge_kept=("${_gitgauge_fields[@]}") && return 0; }
      mark='' wait=$((wait / 2))
    done
  elif (($? <= 128)); then
    return 1
  fi
  if [[ $mark ]]; then _gitgauge_assign GITGAUGE_STALE=1 "GITGAUGE_PROMPT=$mark"; fi
}

gitgauge_update() {
  local wait=${GITGAUGE_WAIT_MS-} first_wait=500
  if [[ $wait && $wait != *[!0-9]* && ${#wait} -lt 10 ]]; then
    wait=$((10#$wait)) first_wait=$wait
  else
    wait=100
  fi
  _gitgauge_id=$((_gitgauge_id + 1))
  # If Ctrl-C cuts this short, the old answer must not pass for the new one.
  GITGAUGE_STALE=1 GITGAUGE_PROMPT=...
  # A subshell has its own server, or it would take replies that are meant for its parent.
  [[ $_gitgauge_owner == "$BASHPID" ]] && _gitgauge_ask "$wait" && return 0
  _gitgauge_start && _gitgauge_ask "$first_wait" && return 0
  _gitgauge_assign "GITGAUGE_ERROR=gitgauge serve does not start" "GITGAUGE_PROMPT=gitgauge error"
}

_gitgauge_hook() {
  local status=$?
  gitgauge_update
  if [[ ${GITGAUGE_NOTICE-} && $_gitgauge_told != *"$GITGAUGE_NOTICE"* ]]; then
    _gitgauge_told+=$GITGAUGE_NOTICE
    printf 'gitgauge: %s\n' "$GITGAUGE_NOTICE" >&2
  fi
  return "$status"
}

if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] < 404)); then
  echo 'gitgauge: the prompt needs bash 4.4 or later' >&2
else
  _gitgauge_stop
  _gitgauge_id=0 _gitgauge_told='' GITGAUGE_PROMPT=''
  # First, so that other hooks see the new values. The "&& :" keeps `set -e` from acting on $?.
  if [[ ${PROMPT_COMMAND[*]-} != *_gitgauge_hook* ]]; then
    PROMPT_COMMAND="_gitgauge_hook && :${PROMPT_COMMAND:+$'\n'$PROMPT_COMMAND}"
  fi
fi
