// Completion scripts, written from the option tables.
import { quoteFish, quotePosix } from "../../base/shell_quote.ts";
import {
  allOptions,
  type Command,
  longForms,
  needsValue,
  type Option,
} from "../../cli/option_table.ts";

function spellings(option: Option): string[] {
  return [...option.short ? [`-${option.short}`] : [], ...longForms(option)];
}

/** Each option, then each with each of its values. */
function words(command: Command): string[] {
  return allOptions(command).flatMap((option) => [
    ...spellings(option),
    ...option.value?.choices?.map((choice) => `--${option.name}=${choice}`) ?? [],
  ]);
}

export function bashCompletion(commands: readonly Command[]): string {
  const names = commands.flatMap((command) => command.names);
  const cases = commands.map((command) =>
    `    ${command.names.join("|")}) options='${words(command).join(" ")}' ` +
    `operands='${command.operandChoices?.join(" ") ?? ""}' ;;`
  );
  const takingChoice = new Set(
    commands.flatMap(allOptions)
      .filter((option) => needsValue(option) && option.value?.choices).map(({ name }) =>
        `--${name}`
      ),
  );
  return `_gitgauge_complete() {
  local line=\${COMP_LINE:0:COMP_POINT} word command= apart= listed= options operands
  local current=\${line##*[[:space:]]}
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    case $word in ${names.join("|")}) command=$word; break ;; esac
  done
  case \${command:-status} in
${cases.join("\n")}
  esac
  [[ $command ]] || operands='${names.join(" ")}'
  [[ $3 != -C ]] || operands=
  case $3 in ${[...takingChoice].join("|")}) [[ $current == -* ]] || apart=$3= ;; esac
  current=$apart$current
  [[ $current != -* ]] || operands=$options
  [[ $current != *=*,* ]] || listed=\${current#*=} listed=\${listed%,*},
  COMPREPLY=()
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

function zshSpecs(option: Option): string[] {
  const { value, help } = option;
  const list = value?.choices?.join(" ");
  const action = !list
    ? (value?.placeholder === "DIR" ? "_files -/" : " ")
    : value?.isList
    ? `_values -s , value ${list}`
    : `(${list})`;
  return spellings(option).map((spelling) => {
    const isLong = spelling.startsWith("--");
    const isOptional = value?.implied !== undefined;
    const joint = !value ? "" : isLong ? (isOptional ? "=-" : "=") : isOptional ? "-" : "+";
    const argument = value ? `${isOptional ? "::" : ":"}${value.placeholder}:${action}` : "";
    return quotePosix(`${spelling}${joint}[${help.replace(/[\]:]/g, "\\$&")}]${argument}`);
  });
}

export function zshCompletion(commands: readonly Command[]): string {
  const names = commands.flatMap((command) => command.names);
  const cases = commands.map((command) => {
    const { operandChoices, operands } = command;
    const rest = operandChoices
      ? [`'2:shell:(${operandChoices.join(" ")})'`]
      : operands
      ? ["'*:path:_files'"]
      : [];
    const specs = [
      ...allOptions(command).flatMap(zshSpecs),
      `'1:command:(${names.join(" ")})'`,
      ...rest,
    ];
    return `    (${command.names.join("|")}) _arguments -s -S \\\n      ${
      specs.join(" \\\n      ")
    } ;;`;
  });
  return `#compdef gitgauge
_gitgauge() {
  case \${\${words[2,CURRENT-1][(r)(${names.join("|")})]}:-status} in
${cases.join("\n")}
  esac
}
if [[ $funcstack[1] == _gitgauge ]]; then
  _gitgauge "$@"
elif (($+functions[compdef])); then
  compdef _gitgauge gitgauge
fi
`;
}

export function fishCompletion(commands: readonly Command[]): string {
  const names = commands.flatMap((command) => command.names);
  const unnamed = `not __fish_seen_subcommand_from ${names.join(" ")}`;
  const lines = commands.flatMap((command, index) => {
    const named = `__fish_seen_subcommand_from ${command.names.join(" ")}`;
    const when = `-n '${named}${index === 0 ? `; or ${unnamed}` : ""}'`;
    return [
      `-n '${unnamed}' -f -a '${command.names.join(" ")}' -d ${quoteFish(command.summary)}`,
      ...command.operandChoices ? [`${when} -f -a '${command.operandChoices.join(" ")}'`] : [],
      ...allOptions(command).map((option) => {
        const { value, help } = option;
        const forms = spellings(option).map((each) =>
          each.replace(/^--?/, (dashes) => dashes === "-" ? "-s " : "-l ")
        );
        const list = value?.choices?.join(" ");
        const offer = value?.isList
          ? `(__fish_complete_list , "string split -n \\" \\" \\"${list}\\"")`
          : list;
        const choices = list ? [`-f -a '${offer}'`] : [];
        const required = needsValue(option) ? ["-r"] : [];
        return [when, ...forms, ...required, ...choices, `-d ${quoteFish(help)}`].join(" ");
      }),
    ];
  });
  return lines.map((line) => `complete -c gitgauge ${line}\n`).join("");
}
