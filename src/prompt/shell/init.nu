# gitgauge for Nushell: gitgauge init nu | save --force ($nu.data-dir | path join vendor autoload gitgauge.nu)
#
# Nushell's only variables that a function can set are those of $env, so they are always exported.

def _gitgauge_is_running [server: any] {
  if $server == null or ($"($server.folder)/request" | path type) != pipe { return false }
  if ('/proc/self' | path exists) { return ($"/proc/($server.pid)/cwd" | path exists) }
  # `kill -0` also succeeds for a zombie and a reused number, and the next write would block.
  ^ps -ww -o args= -p $server.pid | complete | get stdout | str contains $" --pid=($nu.pid) "
}

def _gitgauge_settings [] {
  $env | select --optional @SETTINGS@ | transpose name value | where value != null
}

# The fields of the last reply that comes within the wait, if any does.
def _gitgauge_ask [server: record, wait: int, command: string] {
  let id = date now | into int
  let variables = $env | transpose name value | where name =~ '^(GIT_\w+|HOME|PATH|XDG_CONFIG_HOME)$'
    | append (_gitgauge_settings)
    | each {|it| $"($it.name)=([$it.value] | flatten | each { into string } | str join (char esep))" }
  [$id $wait $env.PWD ...$variables $"COMMAND=($command)" '' ''] | str join (char nul)
    | save --raw --append $"($server.folder)/request"
  let deadline = (date now) + $wait * 1ms
  mut fields = []
  loop {
    let reply = try { open --raw $"($server.folder)/reply" | decode utf-8 } catch { '' }
      | str trim --right --char "\n" | split row (char us)
    if $reply.0? == $"($id)" { $fields = $reply | skip 1 }
    let is_answer = ($fields | is-not-empty) and 'GITGAUGE_STALE=1' not-in $fields
    if $is_answer or (date now) >= $deadline or not (_gitgauge_is_running $server) { break }
    sleep 1ms
  }
  $fields
}

def --env _gitgauge_answer [command: string] {
  let colour = if $nu.is-interactive { '--color=always' } else { '--color=never' }
  if $nu.os-info.name == windows {
    let settings = _gitgauge_settings | reduce --fold {} {|it, all| $all | insert $it.name $it.value }
    return (with-env $settings { run-external @COMMAND@ prompt '--variables' '--shell=nu' $colour | complete } | get stdout | lines)
  }
  let wait = try { $env.GITGAUGE_WAIT_MS | into int } catch { null }
  if $env._gitgauge_own_server?.owner? == $nu.pid and (_gitgauge_is_running $env._gitgauge_own_server) {
    return (_gitgauge_ask $env._gitgauge_own_server ($wait | default 100) $command)
  }
  # `exec` passes on only variables that are text, so the server of the shell before is known by this.
  let inherited = $env._GITGAUGE_SERVER? | default '' | parse '{owner} {pid} {folder}' | get 0?
  if $inherited.owner? == $"($nu.pid)" and (_gitgauge_is_running $inherited) {
    kill --quiet ($inherited.pid | into int)
  }
  let said = ^/bin/sh -c @LAUNCH@ sh mailbox '--shell=nu' $colour $"--pid=($nu.pid)" | complete | get stdout | str trim
  let server = $said | parse --regex '^(?<pid>\d+) (?<folder>/.*)$' | get 0?
  $env._gitgauge_own_server = if $server != null { $server | insert owner $nu.pid }
  $env._GITGAUGE_SERVER = $"($nu.pid) ($said)"
  let fields = if $server == null { [] } else { _gitgauge_ask $server ($wait | default 500) $command }
  if (_gitgauge_is_running $server) { return $fields }
  let reason = try { open --raw $"($server.folder)/error" | lines | first } catch { $said }
  [$"GITGAUGE_ERROR=gitgauge serve does not start: ($reason)" 'GITGAUGE_PROMPT=gitgauge error']
}

# Refresh the GITGAUGE_ variables
def --env gitgauge_update [--command: string = ''] {
  let fallback = if $env._gitgauge_answered_in? == $env.PWD { $env._gitgauge_fallback? } | default '...'
  let answer = _gitgauge_answer $command
  let fields = if ($answer | is-empty) {
    ['GITGAUGE_STALE=1' $"GITGAUGE_PROMPT=($fallback)" $"_gitgauge_fallback=($fallback)"]
  } else { $answer }
  hide-env --ignore-errors @VARIABLES@
  $fields | parse --regex '(?s)^(?<name>\w+)=(?<value>.*)$' | transpose --header-row --as-record | load-env
  $env._gitgauge_answered_in = $env.PWD
  for message in ([$env._gitgauge_problem? $env.GITGAUGE_NOTICE?] | compact) {
    if $message in ($env._gitgauge_told? | default []) { continue }
    $env._gitgauge_told = $env._gitgauge_told? | default [] | append $message
    print --stderr $"gitgauge: ($message)"
  }
  if $env._gitgauge_announced? == $fields { return }
  $env._gitgauge_announced = $fields
  if $env.gitgauge_on_update? != null { do --env $env.gitgauge_on_update }
}

$env.GITGAUGE_PROMPT = ''
if $env._gitgauge_commands?.count? == null {
  $env._gitgauge_commands = {count: 0}
  $env.config.hooks.pre_execution = $env.config.hooks.pre_execution | append {||
    if (commandline | str trim) != '' { $env._gitgauge_commands.count += 1 }
  }
  $env.config.hooks.pre_prompt = $env.config.hooks.pre_prompt | append {||
    gitgauge_update --command $"($env._gitgauge_commands.count)"
  }
}
