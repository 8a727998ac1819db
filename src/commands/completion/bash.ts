import type { CommandTable } from "../../cli/command.ts";
import { allOptions, needsValue, spellings } from "../../cli/option_table.ts";

/** Each option, then each with each of its values. */
function words(command: CommandTable): string[] {
  return allOptions(command).flatMap((option) => [
    ...spellings(option),
    ...option.value?.choices?.map((choice) => `--${option.name}=${choice}`) ?? [],
  ]);
}

export function bashScript(commands: readonly CommandTable[]): string {
  const names = commands.flatMap((command) => command.names);
  const options = commands.flatMap(allOptions);
  const patterns = (texts: string[]): string => [...new Set(texts)].join("|");
  const cases = commands.map((command) =>
    `    ${command.names.join("|")}) options='${words(command).join(" ")}' ` +
    `operands='${command.operandChoices?.join(" ") ?? ""}' kind=${command.operandKind ?? ""} ;;`
  );
  const takingWord = options.filter((option) =>
    needsValue(option) && (option.value?.choices || option.value?.kind === "refs")
  );
  const takingRef = options.filter(({ value }) => value?.kind === "refs");
  return `_gitgauge_complete() {
  local line=\${COMP_LINE:0:COMP_POINT} word previous= command= apart= listed= options operands kind
  local current=\${line##*[[:space:]]} typed=$2 places=()
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    if [[ $previous == -C ]]; then
      places+=(-C "\${word/#\\~/$HOME}")
    elif [[ ! $command ]]; then
      case $word in ${names.join("|")}) command=$word ;; esac
    fi
    previous=$word
  done
  case \${command:-status} in
${cases.join("\n")}
  esac
  [[ $command ]] || operands='${names.join(" ")}' kind=
  [[ $3 != -C ]] || operands= kind=directories
  case $3 in ${
    patterns(takingWord.map(({ name }) => `--${name}`))
  }) [[ $current == -* ]] || apart=$3= ;; esac
  current=$apart$current
  [[ $current != -* ]] || operands=$options kind=
  case $current in ${
    patterns(takingRef.map(({ name }) => `--${name}=*`))
  }) kind=refs typed=\${current#*=} ;; esac
  [[ $current != *=*,* ]] || listed=\${current#*=} listed=\${listed%,*},
  COMPREPLY=()
  if [[ $kind == directories ]]; then
    compopt +o default -o dirnames 2>/dev/null
  elif [[ $kind ]]; then
    [[ $kind == changed ]] || compopt +o default 2>/dev/null
    while IFS= read -r word; do
      # A name can hold what the shell would run.
      printf -v word %q "$word"
      [[ $word == "$typed"* ]] || continue
      [[ $current != --*=* || $apart || $COMP_WORDBREAKS == *=* ]] || word=\${current%%=*}=$word
      COMPREPLY+=("$word")
    done <<<"$(gitgauge \${places[@]+"\${places[@]}"} completion bash --list=$kind 2>/dev/null)"
    [[ \${COMPREPLY[0]-} != "''" ]] || COMPREPLY=()
  fi
  for word in $operands; do
    word=\${word/=/=$listed}
    [[ $word == "$current"* && ($word != *=* || $current == *=*) ]] || continue
    # bash replaces only what follows the "=".
    [[ ! $apart && $COMP_WORDBREAKS != *=* ]] || word=\${word#*=}
    COMPREPLY+=("$word")
  done
}
complete -o default -F _gitgauge_complete gitgauge
`;
}
