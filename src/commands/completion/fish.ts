import { quoteFish } from "../../base/shell_quote.ts";
import type { CommandTable } from "../../cli/command.ts";
import { allOptions, needsValue, spellings, type WordKind } from "../../cli/option_table.ts";

const NAMES_FUNCTION = `function __gitgauge_names
    set -l places
    set -l previous
    for word in (commandline --current-process --tokenize --cut-at-cursor)
        test "$previous" = -C; and set -a places -C (string replace --regex '^~' $HOME -- $word)
        set previous $word
    end
    gitgauge $places completion fish --list=$argv 2>/dev/null
end
`;

function offerOf(kind: WordKind): string {
  if (kind === "directories") return "-f -a '(__fish_complete_directories)'";
  return `${kind === "changed" ? "" : "-f "}-a '(__gitgauge_names ${kind})'`;
}

export function fishScript(commands: readonly CommandTable[]): string {
  const names = commands.flatMap((command) => command.names);
  const unnamed = `not __fish_seen_subcommand_from ${names.join(" ")}`;
  const lines = commands.flatMap((command, index) => {
    const named = `__fish_seen_subcommand_from ${command.names.join(" ")}`;
    const when = `-n '${named}${index === 0 ? `; or ${unnamed}` : ""}'`;
    return [
      `-n '${unnamed}' -f -a '${command.names.join(" ")}' -d ${quoteFish(command.summary)}`,
      ...command.operandChoices ? [`${when} -f -a '${command.operandChoices.join(" ")}'`] : [],
      ...command.operandKind ? [`-n '${named}' ${offerOf(command.operandKind)}`] : [],
      ...allOptions(command).map((option) => {
        const { value, help } = option;
        const forms = spellings(option).map((each) =>
          each.replace(/^--?/, (dashes) => dashes === "-" ? "-s " : "-l ")
        );
        const list = value?.choices?.join(" ");
        const offer = value?.isList
          ? `(__fish_complete_list , "string split -n \\" \\" \\"${list}\\"")`
          : list;
        const choices = list ? [`-f -a '${offer}'`] : value?.kind ? [offerOf(value.kind)] : [];
        const required = needsValue(option) ? ["-r"] : [];
        return [when, ...forms, ...required, ...choices, `-d ${quoteFish(help)}`].join(" ");
      }),
    ];
  });
  return NAMES_FUNCTION + lines.map((line) => `complete -c gitgauge ${line}\n`).join("");
}
