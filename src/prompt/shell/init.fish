# gitgauge for fish: gitgauge init fish | source

function _gitgauge_is_running
    set -q _gitgauge_server[1]; and test -p $_gitgauge_folder/request; or return 1
    if test -e /proc/self
        test -e /proc/$_gitgauge_server/cwd
    else
        # `kill -0` also succeeds for a zombie and a reused number, and the next write would block.
        command ps -ww -o args= -p $_gitgauge_server | string match --quiet -- "* --pid=$fish_pid *"
    end
end

function _gitgauge_stop --on-event fish_exit
    _gitgauge_is_running; and command kill $_gitgauge_server 2>/dev/null
    if set -q _gitgauge_folder[1]
        command rm -f -- $_gitgauge_folder/{request,draft,reply,error}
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
    set -l said (command /bin/sh -c @LAUNCH@ sh mailbox --shell=fish --color=$colour --pid=$fish_pid </dev/null 2>/dev/null)
    or begin
        set -g _gitgauge_reason "$said"
        return 1
    end
    set said (string split --max 1 ' ' -- $said)
    set -g _gitgauge_server $said[1]
    set -g _gitgauge_folder $said[2]
    set -g _gitgauge_heard $_gitgauge_id
    set -gx _GITGAUGE_SERVER "$fish_pid $said"
    _gitgauge_is_running
end

# Fails only where git can find no repository, so that no server is needed yet.
function _gitgauge_may_be_inside
    set -q GIT_DIR; and return 0
    set -l directory (builtin pwd -P 2>/dev/null); and test (count $directory) = 1; or return 0
    while not test -e "$directory/.git" -o -e "$directory/HEAD" -o -L "$directory/HEAD"
        test -n "$directory"; or return 1
        set directory (string replace --regex '/[^/]*$' '' -- $directory); or break
    end
    return 0
end

function _gitgauge_send --argument-names wait
    set -l fields
    for name in (set --names --export | string match --regex '^(?:GIT_\w+|HOME|PATH|XDG_CONFIG_HOME)$') \
        @SETTINGS@
        set -a fields "$name=$$name"
    end
    string join0 -- $_gitgauge_id $wait $PWD $fields '' >$_gitgauge_folder/request
end

function _gitgauge_assign
    for name in @VARIABLES@
        set -eg $name
    end
    for field in $argv
        set -l scope -gu
        test "$GITGAUGE_EXPORT" = 1; and string match --quiet 'GITGAUGE_*' -- $field; and set scope -gx
        set $scope (string split --max 1 = -- $field)
    end
    set -g _gitgauge_assigned "$argv"
end

# Succeeds if a reply to the latest request was taken in.
function _gitgauge_receive
    set -l line
    test -r "$_gitgauge_folder/reply"; and read line <$_gitgauge_folder/reply; or return 1
    test "$line" != "$_gitgauge_line"; or return 1
    set -l fields (string split \x1f -- $line)
    set -g _gitgauge_heard $fields[1]
    test $fields[1] = $_gitgauge_id; or return 1
    # The handler of a late answer must not cut in here.
    set -g _gitgauge_is_assigning
    _gitgauge_assign $fields[2..-1]
    set -g _gitgauge_line $line
    set -g _gitgauge_answered_in $PWD
    set -eg _gitgauge_is_assigning
    return 0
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

function _gitgauge_say_once
    set -q argv[1]; and not contains -- $argv $_gitgauge_told; or return 0
    set -ga _gitgauge_told $argv
    printf 'gitgauge: %s\n' $argv >&2
end

function _gitgauge_announce
    _gitgauge_say_once $_gitgauge_problem
    test "$_gitgauge_assigned" != "$_gitgauge_announced"; or return 0
    set -g _gitgauge_announced $_gitgauge_assigned
    functions --query gitgauge_on_update; and gitgauge_on_update
    return 0
end

function gitgauge_update --description 'Refresh the GITGAUGE_ variables'
    set -l waits 100 500
    string match --quiet --regex '^\d{1,9}$' -- "$GITGAUGE_WAIT_MS"; and set waits $GITGAUGE_WAIT_MS{,}
    set -g _gitgauge_id (math $_gitgauge_id + 1)
    set -eg _gitgauge_is_assigning
    set -g _gitgauge_reason
    # If no answer comes, the old one must not pass for the new one.
    set -l fallback ...
    test "$_gitgauge_answered_in" = $PWD; and set -q _gitgauge_fallback; and set fallback $_gitgauge_fallback
    _gitgauge_assign GITGAUGE_STALE=1 GITGAUGE_PROMPT=$fallback _gitgauge_fallback=$fallback
    _gitgauge_is_running; and _gitgauge_ask $waits[1]
    or if _gitgauge_may_be_inside
        _gitgauge_start; and _gitgauge_ask $waits[2]
    else
        _gitgauge_assign GITGAUGE_PROMPT=
    end
    or begin
        test -r "$_gitgauge_folder/error"; and read -g _gitgauge_reason <$_gitgauge_folder/error
        _gitgauge_assign "GITGAUGE_ERROR=gitgauge serve does not start: $_gitgauge_reason" \
            'GITGAUGE_PROMPT=gitgauge error'
    end
    set -q GITGAUGE_STALE; and _gitgauge_receive
    _gitgauge_announce
end

function _gitgauge_hook --on-event fish_prompt
    set -g _gitgauge_is_editing
    gitgauge_update
    _gitgauge_say_once $GITGAUGE_NOTICE
end

if status is-interactive
    function _gitgauge_command_starts --on-event fish_preexec
        set -eg _gitgauge_is_editing
    end

    # A key such as Alt-← changes directory and repaints with no new prompt. A hook such as
    # direnv's may run after this one.
    function _gitgauge_moved --on-variable PWD --on-variable GIT_DIR --on-variable GIT_WORK_TREE
        set -q _gitgauge_is_editing; and gitgauge_update
    end

    # The server sends this signal with each reply.
    function _gitgauge_late --on-signal URG
        set -q GITGAUGE_STALE; and not set -q _gitgauge_is_assigning; and _gitgauge_receive; or return
        _gitgauge_announce
        commandline --function repaint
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
