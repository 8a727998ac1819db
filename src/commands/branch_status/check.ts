import { type Diagnostic, diagnosticLine, reasonIn } from "../../base/diagnostics.ts";
import { exactName } from "../../base/names.ts";
import { assessRisks } from "../../branches/at_risk.ts";
import type { Branch } from "../../branches/report.ts";
import { isUnmetRequest } from "../../branches/select.ts";
import type { Outcome } from "../../cli/outcome.ts";
import type { Repository } from "../../git/repository/repository.ts";
import { nameOf, unpushedWords } from "../../render/text/words.ts";

export async function checkBranches(
  repository: Repository,
  branches: readonly Branch[],
  diagnostics: readonly Diagnostic[],
  isQuiet: boolean,
): Promise<Outcome> {
  const tips = branches.flatMap((branch) => {
    const { ref, refBase64, commit, unpushed, upstream, unpushedDoubt: doubt } = branch;
    return commit && unpushed > 0
      ? { name: exactName(ref, refBase64), commit, doubt, upstream, branch }
      : [];
  });
  const unsafe = (await assessRisks(repository, tips))
    .filter(({ risk }) => risk.state !== "landed");
  if (unsafe.some(({ risk }) => risk.state === "at risk")) {
    const reasons = unsafe.map(({ branch }) =>
      `unpushed: ${nameOf(branch)} has ${unpushedWords(branch.unpushed, branch.unpushedDoubt)}`
    );
    return { found: true, notes: [...diagnostics.map(diagnosticLine), ...isQuiet ? [] : reasons] };
  }
  // Neither a mistyped name nor a doubt may pass the check.
  return {
    notes: diagnostics.filter((each) => !isUnmetRequest(each)).map(diagnosticLine),
    errors: [
      ...diagnostics.filter(isUnmetRequest).map((each) => `cannot check: ${reasonIn(each)}`),
      ...unsafe.map(({ doubt }) => `cannot check: ${doubt}`),
    ],
  };
}
