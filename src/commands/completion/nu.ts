import { quoteNu } from "../../base/shell_quote.ts";
import type { CommandTable } from "../../cli/command.ts";
import { allOptions, isShortOnly, longForms, needsValue } from "../../cli/option_table.ts";

/** One completer for all words: Nushell's typed flags cannot have an optional value, as `-uno` has. */
export function nuScript(commands: readonly CommandTable[]): string {
  const table = Object.fromEntries(commands.flatMap((command) => {
    const options = allOptions(command).flatMap((option) =>
      (isShortOnly(option) ? [`-${option.short}`] : longForms(option)).map((value) => ({
        value,
        description: option.help,
        choices: option.value?.choices ?? [],
        isRequired: needsValue(option),
        kind: option.value?.kind ?? "",
      }))
    );
    const { summary, operandChoices: choices = [], operandKind: kind = "" } = command;
    return command.names.map((name) => [name, { summary, options, choices, kind }]);
  }));
  return `def _gitgauge_complete [spans: list<string>] {
  let commands = ${quoteNu(JSON.stringify(table))} | from json
  let words = $spans | skip 1
  let current = $words | last
  let before = $words | drop 1
  let name = $before | where $it in $commands | get 0?
  let command = $commands | get ($name | default status)
  let places = $before | window 2 | where $it.0 == '-C' | each {|pair| ['-C' ($pair.1 | path expand)] } | flatten
  let attached = $current | parse --regex '^(?<option>--[\\w-]+)=(?<listed>.*,)?' | get 0?
  let option = $command.options | where value == ($attached.option? | default ($before | last 1 | get 0?)) | get 0?
  let takes_word = $option != null and ($attached != null or $option.isRequired)
  let lead = if $attached == null { '' } else { $"($attached.option)=($attached.listed)" }
  if not $takes_word and ($current | str starts-with '-') { return ($command.options | select value description | where value starts-with $current) }
  if not $takes_word and $name == null {
    return ($commands | items {|value, it| {value: $value, description: $it.summary} } | where value starts-with $current)
  }
  let source = if $takes_word { $option } else { $command }
  let names = match $source.kind {
    '' => $source.choices
    directories => (try { ls ($"($current)*" | into glob) | where type == dir | get name } catch { [] })
    _ => (^gitgauge ...$places completion nu $"--list=($source.kind)" | complete | get stdout | lines)
  }
  let offers = $names | each {|it| $lead + $it } | where $it starts-with $current
  if ($offers | is-empty) { return (if $source.kind in ['' changed] { null } else { [] }) }
  # A name can hold what the shell would run.
  $offers | each {|it| if $it =~ '^[\\w./=,@+-]+$' { $it } else { $it | to json } }
}

@complete _gitgauge_complete
export extern gitgauge []
`;
}
