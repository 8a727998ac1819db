import { hasCode, nonFatalMessage } from "../base/errors.ts";
import { nameFields } from "../base/names.ts";
import { locateChild } from "../git/commands/locate.ts";
import { currentBranch } from "../git/commands/revisions.ts";
import { shortRefName } from "../git/config/ref_names.ts";
import { Repository } from "../git/repository/repository.ts";
import { withoutUntrustedPrograms } from "../git/repository/trust.ts";
import type { Git } from "../git/run/git.ts";
import { BRIEF_REPORT } from "../status/follow_ups.ts";
import { readWorkTree } from "../status/read.ts";
import type { ChildRepository } from "./report.ts";

export interface ChildResult {
  readonly repository?: ChildRepository;
  /** Declining to scan an untrusted repository is no failure. */
  readonly failed?: boolean;
}

export async function readChildRepository(git: Git, untracked?: "no"): Promise<ChildResult> {
  try {
    const location = await locateChild(git);
    if (!location) return {};
    const { head: { branch, branchBase64 }, clean, upstream } = await readWorkTree(
      await withoutUntrustedPrograms(Repository.at(git, { location })),
      { untracked, followUps: BRIEF_REPORT },
    );
    return { repository: { branch, ...branchBase64 && { branchBase64 }, clean, upstream } };
  } catch (cause) {
    const error = nonFatalMessage(cause);
    const failed = !hasCode(cause, "untrusted");
    const head = failed ? null : await currentBranch(git);
    const branch = nameFields("branch", head && shortRefName(head));
    return { repository: { ...branch, clean: null, upstream: null, error }, failed };
  }
}
