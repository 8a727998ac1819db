import { exactName } from "../../base/names.ts";
import { landedOnRemote } from "../../branches/landed_on_remote.ts";
import type { BranchReport } from "../../branches/report.ts";
import { isUnmetRequest } from "../../branches/select.ts";
import type { Git } from "../../git/git.ts";
import { locateRepository } from "../../git/repository.ts";
import { nameOf, unpushedWords } from "../../render/text/words.ts";
import { isLikelyPushed } from "../../status/check.ts";
import type { Outcome } from "../../cli/outcome.ts";

export async function checkBranches(
  git: Git,
  { branches, warnings }: BranchReport,
  isQuiet: boolean,
): Promise<Outcome> {
  const unpushed = branches.filter((branch) => branch.unpushed > 0);
  const tips = unpushed.map(({ ref, refBase64, commit }) => ({
    name: exactName(ref, refBase64),
    commit: commit!,
  }));
  const landed = await landedOnRemote(git, await locateRepository(git), tips);
  const atRisk = unpushed.filter(({ commit }) => !landed.has(commit!));
  if (!atRisk.every(isLikelyPushed)) {
    const reasons = atRisk.map((branch) =>
      `unpushed: ${nameOf(branch)} has ${unpushedWords(branch.unpushed, branch.unpushedDoubt)}`
    );
    return { found: true, notes: [...warnings, ...isQuiet ? [] : reasons] };
  }
  // Neither a mistyped name nor a doubt may pass the check.
  return {
    notes: warnings.filter((line) => !isUnmetRequest(line)),
    errors: [
      ...warnings.filter(isUnmetRequest).map((line) => line.replace("warning", "cannot check")),
      ...atRisk.map(({ unpushedDoubt }) => `cannot check: ${unpushedDoubt}`),
    ],
  };
}
