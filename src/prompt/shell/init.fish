# gitgauge for fish: gitgauge init fish | source

function _gitgauge_is_running
    set -q _gitgauge_server[1]; and test -p $_gitgauge_folder/request; or return 1
    if test -e /proc/self
        test -e /proc/$_gitgauge_server/cwd
    else
        command kill -0 $_gitgauge_server 2>/dev/null
    end
end

function _gitgauge_stop --on-event fish_exit
    _gitgauge_is_running; and command kill $_gitgauge_server 2>/dev/null
    if set -q _gitgauge_folder[1]
        command rm -f -- $_gitgauge_folder/{request,draft,reply}
        command rmdir -- $_gitgauge_folder 2>/dev/null
    end
    set -g _gitgauge_server
    set -g _gitgauge_folder
    set -eg _GITGAUGE_SERVER
end

# fish keeps no file open, so the pipe stays in a private folder, which the server removes.
function _gitgauge_start
    _gitgauge_stop
    set -l colour never
    status is-interactive; and set colour always
    set -l parent /tmp
    test -n "$TMPDIR"; and set parent $TMPDIR
    set -g _gitgauge_folder (command mktemp -d $parent/gitgauge.XXXXXXXX 2>/dev/null); or return 1
    command mkfifo $_gitgauge_folder/request; and true >$_gitgauge_folder/reply; or return 1
    set -l launch 'trap "" INT QUIT TSTP; exec 3<>"$0/request"; cd /; "$@" <&3 3<&- >/dev/null 2>&1 & echo $!'
    set -g _gitgauge_server (command sh -c $launch $_gitgauge_folder @COMMAND@ serve \
        --shell=fish --color=$colour --pid=$fish_pid --mailbox=$_gitgauge_folder 2>/dev/null)
    set -g _gitgauge_heard $_gitgauge_id
    set -gx _GITGAUGE_SERVER "$fish_pid $_gitgauge_server $_gitgauge_folder"
    _gitgauge_is_running
end

function _gitgauge_send --argument-names wait
    set -l fields
    for name in (set --names --export | string match --regex '^(?:GIT_\w+|HOME|PATH|XDG_CONFIG_HOME)$') \
        GITGAUGE_{ASCII,SYMBOLS,MAX_AGE_MS} NO_COLOR TERM LC_ALL LC_CTYPE LANG
        set -a fields "$name=$$name"
    end
    string join0 -- $_gitgauge_id $wait $PWD $fields '' >$_gitgauge_folder/request
end

function _gitgauge_assign
    for name in @VARIABLES@
        set -eg $name
    end
    for field in $argv
        set -g (string split --max 1 = -- $field)
    end
    return 0
end

# Succeeds if a reply to the latest request was taken in.
function _gitgauge_receive
    set -l line
    test -r "$_gitgauge_folder/reply"; and read line <$_gitgauge_folder/reply; or return 1
    test "$line" != "$_gitgauge_line"; or return 1
    set -g _gitgauge_line $line
    set -l fields (string split \x1f -- $line)
    set -g _gitgauge_heard $fields[1]
    test $fields[1] = $_gitgauge_id; and _gitgauge_assign $fields[2..-1]
end

# fish has neither a clock nor a sleep of its own. A remembered answer comes during the first
# looks; after those each look follows a sleep, of which 2 ms are reckoned for starting it.
function _gitgauge_ask --argument-names wait
    set -l left $wait
    set -l looks 0
    set -l pause 2
    set -l is_sent
    while set -q GITGAUGE_STALE
        # A stopped server would let the pipe fill up, and the next write would block.
        if not set -q is_sent[1]; and test (math $_gitgauge_sent - $_gitgauge_heard) -lt 8
            _gitgauge_is_running; or return 1
            _gitgauge_send $wait
            set is_sent 1
            set -g _gitgauge_sent $_gitgauge_id
        end
        _gitgauge_receive; and continue
        set looks (math $looks + 1)
        test $looks -lt 20; and continue
        test $left -gt 2; or break
        _gitgauge_is_running; or return 1
        test $pause -lt $left; or set pause (math $left - 2)
        command sleep (printf '0.%03d' $pause); or break
        set left (math $left - $pause - 2)
        test $pause -lt 20; and set pause (math $pause + 2)
    end
    return 0
end

function gitgauge_update --description 'Refresh the GITGAUGE_ variables'
    set -l waits 100 500
    string match --quiet --regex '^\d{1,9}$' -- "$GITGAUGE_WAIT_MS"; and set waits $GITGAUGE_WAIT_MS{,}
    set -g _gitgauge_id (math $_gitgauge_id + 1)
    _gitgauge_assign GITGAUGE_STALE=1 GITGAUGE_PROMPT=...
    set -g _gitgauge_is_asking
    _gitgauge_is_running; and _gitgauge_ask $waits[1]
    or begin
        _gitgauge_start; and _gitgauge_ask $waits[2]
    end
    or _gitgauge_assign 'GITGAUGE_ERROR=gitgauge serve does not start' 'GITGAUGE_PROMPT=gitgauge error'
    set -eg _gitgauge_is_asking
    set -q GITGAUGE_STALE; and _gitgauge_receive
    return 0
end

function _gitgauge_hook --on-event fish_prompt
    gitgauge_update
    if set -q GITGAUGE_NOTICE; and not contains -- $GITGAUGE_NOTICE $_gitgauge_told
        set -ga _gitgauge_told $GITGAUGE_NOTICE
        printf 'gitgauge: %s\n' $GITGAUGE_NOTICE >&2
    end
end

# The server sends this signal with each reply.
if status is-interactive
    function _gitgauge_late --on-signal URG
        set -q GITGAUGE_STALE; and not set -q _gitgauge_is_asking; and _gitgauge_receive
        and commandline --function repaint
    end
end

# After `exec fish`, the server of the shell that this one replaced is still running.
set -l inherited (string split --max 2 ' ' -- "$_GITGAUGE_SERVER")
if test "$inherited[1]" = $fish_pid
    set -g _gitgauge_server $inherited[2]
    set -g _gitgauge_folder $inherited[3]
end
_gitgauge_stop
set -g _gitgauge_id 0
set -g _gitgauge_sent 0
set -g GITGAUGE_PROMPT ''
