import { usageError } from "../../base/errors.ts";
import { findingLines } from "../../render/status/check.ts";
import { check, type Condition, DEFAULT_CONDITIONS, optionsForCheck } from "../../status/check.ts";
import { type StatusOptions, type StatusReader, withEntries } from "../../status/status.ts";
import type { Arguments } from "../../cli/arguments.ts";
import type { Outcome } from "../../cli/outcome.ts";

const NOT_IN_SAVED_OUTPUT: readonly Condition[] = [
  "unpushed",
  "stash",
  "operation",
  "pull-blocked",
  "markers",
];

export async function runCheck(
  args: Arguments,
  options: StatusOptions,
  read: StatusReader,
): Promise<Outcome> {
  const named = args.list<Condition>("check")!;
  const conditions = args.all("check").includes("") ? [...DEFAULT_CONDITIONS, ...named] : named;
  const unknowable = args.flag("stdin") && named.find((each) => NOT_IN_SAVED_OUTPUT.includes(each));
  if (unknowable) throw usageError(`saved output cannot answer --check=${unknowable}`);
  const needed = optionsForCheck(named, options);
  let prefix = "";
  const report = await withEntries((keep) =>
    read((entries, repository) => {
      prefix = repository?.prefix ?? "";
      return keep(entries, repository);
    }, needed)
  );
  const { findings, errors, warnings } = check(report, conditions);
  const reasons = args.flag("quiet") ? [] : findings.flatMap((each) => findingLines(each, prefix));
  return { notes: [...warnings, ...reasons], errors, found: findings.length > 0 };
}
