# For bash before 4.4 and for Git Bash, which cannot talk to a server: each prompt runs gitgauge.

gitgauge_update() {
  local answer line name colour=never
  case $- in *i*) colour=always ;; esac
  answer=$(
    export @SETTINGS@
    @COMMAND@ prompt --variables --shell=bash --color=$colour 2>/dev/null
  ) || answer='GITGAUGE_PROMPT=gitgauge error'
  unset @VARIABLES@
  while IFS= read -r line; do
    name=${line%%=*}
    # Only the name is code. Old versions of `printf -v` cannot be trusted with an empty value.
    eval "$name=\${line#*=}"
    if [ "${GITGAUGE_EXPORT-}" = 1 ] && [ "${name#GITGAUGE_}" != "$name" ]; then export "$name"; fi
  done <<<"$answer"
  for line in "${_gitgauge_problem-}" "${GITGAUGE_NOTICE-}"; do
    case $_gitgauge_told in
      *"$line"*) ;;
      *) _gitgauge_told=$_gitgauge_told$line && printf 'gitgauge: %s\n' "$line" >&2 ;;
    esac
  done
  [ "$answer" != "${_gitgauge_announced-}" ] || return 0
  _gitgauge_announced=$answer
  if declare -F gitgauge_on_update >/dev/null; then gitgauge_on_update; fi
  return 0
}

_gitgauge_first() {
  local status=$?
  gitgauge_update
  return "$status"
}

_gitgauge_told='' GITGAUGE_PROMPT=''
case ${PROMPT_COMMAND-} in
  *_gitgauge_first*) ;;
  *) PROMPT_COMMAND='_gitgauge_first "$_" && : "$_"
'${PROMPT_COMMAND-} ;;
esac
