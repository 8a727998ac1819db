import { quotePosix } from "../../base/shell_quote.ts";
import type { CommandTable } from "../../cli/command.ts";
import { allOptions, type Option, spellings, type WordKind } from "../../cli/option_table.ts";

function actionFor(kind: WordKind): string {
  return kind === "directories" ? "_files -/" : `{_gitgauge_names ${kind}}`;
}

function specsOf(option: Option): string[] {
  const { value, help } = option;
  const list = value?.choices?.join(" ");
  const action = !list
    ? (value?.kind ? actionFor(value.kind) : " ")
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

export function zshScript(commands: readonly CommandTable[]): string {
  const names = commands.flatMap((command) => command.names);
  const cases = commands.map((command) => {
    const { operandChoices, operandKind, operands } = command;
    const rest = operandChoices
      ? [`'2:shell:(${operandChoices.join(" ")})'`]
      : operands
      ? [`'*:operand:${operandKind ? actionFor(operandKind) : "_files"}'`]
      : [];
    const specs = [
      ...allOptions(command).flatMap(specsOf),
      `'1:command:(${names.join(" ")})'`,
      ...rest,
    ];
    return `    (${command.names.join("|")}) _arguments -s -S \\\n      ${
      specs.join(" \\\n      ")
    } ;;`;
  });
  return `#compdef gitgauge
_gitgauge_names() {
  local at places=() names
  for ((at = 2; at < CURRENT - 1; at++)); do
    [[ $words[at] == -C ]] && places+=(-C \${\${(Q)words[at+1]}/#\\~/$HOME})
  done
  names=(\${(f)"$(gitgauge $places completion zsh --list=$1 2>/dev/null)"})
  compadd -a names || { [[ $1 == changed ]] && _files }
}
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
