import { exactName } from "../../base/names.ts";
import { assessRisks } from "../../branches/at_risk.ts";
import type { BranchReport } from "../../branches/report.ts";
import { isUnmetRequest } from "../../branches/select.ts";
import type { Git } from "../../git/git.ts";
import { locateRepository } from "../../git/repository.ts";
import { nameOf, unpushedWords } from "../../render/text/words.ts";
import type { Outcome } from "../../cli/outcome.ts";

export async function checkBranches(
  git: Git,
  { branches, warnings }: BranchReport,
  isQuiet: boolean,
): Promise<Outcome> {
  const tips = branches.flatMap((branch) => {
    const { ref, refBase64, commit, unpushed, upstream, unpushedDoubt: doubt } = branch;
    return commit && unpushed > 0
      ? { name: exactName(ref, refBase64), commit, doubt, upstream, branch }
      : [];
  });
  const unsafe = (await assessRisks(git, await locateRepository(git), tips))
    .filter(({ risk }) => risk.state !== "landed");
  if (unsafe.some(({ risk }) => risk.state === "at risk")) {
    const reasons = unsafe.map(({ branch }) =>
      `unpushed: ${nameOf(branch)} has ${unpushedWords(branch.unpushed, branch.unpushedDoubt)}`
    );
    return { found: true, notes: [...warnings, ...isQuiet ? [] : reasons] };
  }
  // Neither a mistyped name nor a doubt may pass the check.
  return {
    notes: warnings.filter((line) => !isUnmetRequest(line)),
    errors: [
      ...warnings.filter(isUnmetRequest).map((line) => line.replace("warning", "cannot check")),
      ...unsafe.map(({ doubt }) => `cannot check: ${doubt}`),
    ],
  };
}
