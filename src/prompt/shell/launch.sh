# sh -c THIS sh pipe|mailbox OPTION...: starts a server in a private folder that holds its pipes.
# Prints "PID FOLDER", or else why it could not. The server removes the folder when it ends.
kind=$1
shift
trap '' INT QUIT TSTP
if [ -x @PROGRAM@ ]; then
  set -- @COMMAND@ serve "$@"
elif program=$(command -v gitgauge); then
  set -- "$program" serve "$@" # An upgrade has moved it.
else
  echo @PROGRAM@ "is gone, and there is no gitgauge on PATH"
  exit 1
fi
cd / || exit
for parent in "${TMPDIR:-/tmp}" "${XDG_RUNTIME_DIR:-/tmp}" /tmp ''; do
  [ -n "$parent" ] || { echo "cannot make a named pipe in ${TMPDIR:-/tmp}" && exit 1; }
  folder=$(mktemp -d "$parent/gitgauge.XXXXXXXX" 2>/dev/null) || continue
  case $folder in /*) mkfifo "$folder/request" 2>/dev/null && break ;; esac
  rmdir "$folder"
done
if [ "$kind" = pipe ]; then
  mkfifo "$folder/reply" && exec 4<>"$folder/reply"
  set -- "$@" "--folder=$folder"
else
  exec 4>/dev/null
  set -- "$@" "--mailbox=$folder"
fi
exec 3<>"$folder/request"
"$@" <&3 >&4 2>"$folder/error" 3<&- 4>&- 5>&- 6>&- 7>&- 8>&- 9>&- &
server=$!
# fish and Nushell would block on a pipe that nobody reads, so they wait until the server is up.
tries=0
while [ ! -e "$folder/reply" ] && [ $((tries += 1)) -lt 100 ] && kill -0 $server 2>/dev/null; do
  sleep 0.01
done
echo "$server $folder"
