import { hasCode, nonFatalMessage } from "../base/errors.ts";
import { nameFields } from "../base/names.ts";
import type { Git } from "../git/git.ts";
import { currentBranch, shortRefName } from "../git/refs.ts";
import { locateChild } from "../git/repository.ts";
import { readUntrustedStatus } from "../status/untrusted.ts";
import type { ChildRepository } from "./report.ts";

export interface ChildResult {
  readonly repository?: ChildRepository;
  /** Declining to scan an untrusted repository is no failure. */
  readonly failed?: boolean;
}

export async function readChildRepository(git: Git, untracked?: "no"): Promise<ChildResult> {
  try {
    const found = await locateChild(git);
    if (!found) return {};
    const { head: { branch, branchBase64 }, clean, upstream } = await readUntrustedStatus(
      git,
      found,
      { untracked },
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
