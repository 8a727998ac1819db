# bash prompt.bash MODE COUNT, with gitgauge on PATH. Times are in microseconds, one pair a line.
set -eu
GITGAUGE_WAIT_MS=60000
eval "$(gitgauge init bash)"

now() { now=${EPOCHREALTIME/[.,]/}; }

# Times the prompt straight after the command, then git once the server has come to rest.
pair() {
  local start ours
  now; start=$now
  gitgauge_update
  now; ours=$((now - start))
  [[ $GITGAUGE_UNSTAGED && ! ${GITGAUGE_STALE-} ]]
  sleep "${REST:-0.03}"; gitgauge_update
  now; start=$now
  git --no-optional-locks status --porcelain=v2 --branch >/dev/null
  now; echo "$ours $((now - start))"
}

peak_kb() { awk '/^VmHWM/ { print $2 }' "/proc/$server/status"; }
cpu_ticks() { awk '{ print $14 + $15 }' "/proc/$server/stat"; }
file() { file=top$(($1 % 5))/sub0/file$(($1 % 5 * 1000 + $1 / 5 % 50)).txt; }
edit() { file "$1"; echo "$1" >>"$file"; }
changes() {
  for ((done = 0; done < $1; done++)); do
    edit $((done % 20))
    ((done % 50)) || git add "$file"
    gitgauge_update
  done
}

declare -A commands=(
  [nothing]=:
  [edit]='edit $turn'
  [mkdir]='mkdir top1/new$turn'
  [switch]='git switch -q -c b$turn'
  [add]='edit $turn; gitgauge_update; git add "$file"'
  [commit]='edit $turn; git add "$file"; gitgauge_update; git commit -q -m $turn'
  [enter]='for n in 1 2 3 4; do cd "$others/$n"; gitgauge_update; done; cd "$top"'
  [ignore]='echo "*.$turn" >>.gitignore'
  [checkout]='((turn % 2)) && git switch -q main || git switch -q many'
  [submodule]='echo $turn >>module7/top0/sub0/file1.txt'
)

export GIT_{AUTHOR,COMMITTER}_{NAME=A,EMAIL=a@example.com}
top=$PWD others=$PWD.others first=$(git rev-parse HEAD)
for n in 1 2 3 4; do [[ -d $others/$n ]] || git init -q -b main "$others/$n"; done
if [[ $1 == checkout ]]; then
  git switch -q -c many
  git ls-files 'top1?/*' | xargs truncate -s 3
  git commit -qam many && git switch -q main
fi
sleep 0.1
for _ in 1 2 3; do gitgauge_update; done

if [[ $1 == resident ]]; then
  # Prints the peak memory after COUNT/5 changes and after COUNT more, then the ticks of 10 idle seconds.
  server=$(pgrep -f -- "serve --shell=bash .*--pid=$$ ")
  changes $(($2 / 5))
  early=$(peak_kb)
  changes "$2"
  late=$(peak_kb)
  sleep 45 # V8 shrinks its heap once, some time after the last work.
  ticks=$(cpu_ticks)
  sleep 10
  echo "$early $late $(($(cpu_ticks) - ticks))"
else
  for ((turn = 0; turn < $2; turn++)); do
    eval "${commands[$1]}"
    pair
  done
fi

# As it was found, and with no file as new as the index: git would read those again each time.
git switch -q -f -C main "$first"
git clean -qfd
git branch --list 'b*' many | xargs -r git branch -qD
sleep 1.1
git status >/dev/null
