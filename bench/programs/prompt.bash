# bash prompt.bash MODE COUNT, with gitgauge on PATH. Times are in microseconds, one pair a line.
set -eu
GITGAUGE_WAIT_MS=60000
eval "$(gitgauge init bash)"

warm_up() {
  sleep 0.1
  for _ in 1 2 3; do gitgauge_update; done
  [[ $GITGAUGE_UNSTAGED && ! ${GITGAUGE_STALE-} ]]
}

pair() {
  local start=${EPOCHREALTIME/[.,]/} middle
  gitgauge_update
  middle=${EPOCHREALTIME/[.,]/}
  git --no-optional-locks status --porcelain=v2 --branch >/dev/null
  echo "$((middle - start)) $((${EPOCHREALTIME/[.,]/} - middle))"
}

resident_kb() { awk '/^VmRSS/ { print $2 }' "/proc/$server/status"; }
cpu_ticks() { awk '{ print $14 + $15 }' "/proc/$server/stat"; }
updates() { for ((done = 0; done < $1; done++)); do gitgauge_update; done; }

warm_up
case $1 in
  unchanged)
    for ((turn = 0; turn < $2; turn++)); do pair; done
    ;;
  edited)
    for ((turn = 0; turn < $2; turn++)); do
      echo "$turn" >edited
      pair
      ((GITGAUGE_UNTRACKED == 1))
    done
    rm edited
    ;;
  resident)
    # Prints the memory after COUNT/10 prompts and after COUNT more, then the ticks of 10 idle seconds.
    server=$(pgrep -f -- "serve --shell=bash .*--pid=$$\$")
    updates $(($2 / 10))
    early=$(resident_kb)
    updates "$2"
    late=$(resident_kb)
    sleep 45 # V8 shrinks its heap once, some time after the last work.
    ticks=$(cpu_ticks)
    sleep 10
    echo "$early $late $(($(cpu_ticks) - ticks))"
    ;;
esac
