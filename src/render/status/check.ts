import type { Finding } from "../../status/check.ts";
import { printableName } from "../text/style.ts";
import { operationWords, plural, unpushedWords } from "../text/words.ts";
import { entryWords } from "./entry_words.ts";

const REASONS: Readonly<Record<string, string>> = {
  "pull-blocked": " in the way of git pull",
  "markers": " with new conflict markers",
};

/** Why a check failed, with the files. */
export function findingLines(finding: Finding, prefix: string): string[] {
  const { condition, count, submodule, operation, entries } = finding;
  const title = (reason: string): string =>
    `${condition}: ${reason}${
      submodule === null ? "" : ` in submodule ${printableName(submodule)}`
    }`;
  switch (condition) {
    case "unpushed":
      return [title(unpushedWords(count, finding.doubt))];
    case "ahead":
      return [title(`${plural(count, "commit")} ahead of the upstream`)];
    case "behind":
      return [title(`${plural(count, "commit")} behind the upstream`)];
    case "stash":
      return [title(plural(count, "stash", "stashes"))];
    case "operation":
      return operation ? [title(operationWords(operation))] : [];
    default:
      return [
        title(plural(count, "path") + (REASONS[condition] ?? "")),
        ...entries.map((entry) => entryWords(entry, condition, prefix))
          .map(({ label, name }) => `  ${label && `${label}  `}${name}`),
      ];
  }
}
