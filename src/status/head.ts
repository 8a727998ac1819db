// Where the branch and the upstream that `git status` prints are not the true ones.
import { type Comparison, countedComparison } from "../base/comparison.ts";
import { GitgaugeError, ignoringErrors } from "../base/errors.ts";
import { exactName } from "../base/names.ts";
import { readConfig } from "../git/config.ts";
import type { Git } from "../git/git.ts";
import { currentBranch, resolveCommit } from "../git/refs.ts";
import { configuredUpstream } from "../git/remotes.ts";
import type { Repository } from "../git/repository.ts";
import { DETACHED } from "../porcelain/records.ts";
import type { AnySummary } from "./report.ts";

type HeadFacts = Pick<AnySummary, "head" | "headState">;

/** What git prints, with exit code 0, when the current branch's ref is damaged. */
const UNREADABLE_HEAD = "(unknown)";
/** What it prints when HEAD names a ref that is no branch, as Jujutsu leaves it. */
const NO_BRANCH = "(null)";

/** A branch can really have any of the names that git prints in place of one. */
export async function trueHead(
  git: Git,
  printed: HeadFacts,
  asGitPrints = false,
): Promise<HeadFacts> {
  const { commit } = printed.head;
  const name = printed.headState === "detached" ? DETACHED : printed.head.branch!;
  if (![DETACHED, UNREADABLE_HEAD, NO_BRANCH].includes(name)) return printed;
  if (await ignoringErrors(["git-failed"], currentBranch(git)) === `refs/heads/${name}`) {
    return { head: { branch: name, commit }, headState: commit ? "branch" : "unborn" };
  }
  if (name === UNREADABLE_HEAD) {
    throw new GitgaugeError("git-failed", "the current branch is damaged: it names no commit");
  }
  if (asGitPrints) return printed;
  return { head: { branch: null, commit }, headState: commit ? "detached" : "unborn" };
}

export async function trueUpstream(
  git: Git,
  repository: Repository,
  { head, headState }: HeadFacts,
  printed: Comparison | null,
  needsBehind: boolean,
): Promise<Comparison | null> {
  const branch = exactName(head.branch, head.branchBase64);
  // Detached at a tag, git prints the upstream of a branch that has the tag's name.
  if (branch === null) return null;
  if (!printed && !configuredUpstream(await readConfig(git), `refs/heads/${branch}`)) return null;
  if (!printed || printed.name === head.branch) {
    const { compareUntrackedUpstreams } = await import("../history/untracked_upstream.ts");
    const tip = { name: `refs/heads/${branch}`, commit: head.commit };
    return (await compareUntrackedUpstreams(git, repository, [tip])).get(tip.name) ?? printed;
  }
  if (headState !== "unborn" || !needsBehind) return printed;
  const tip = await ignoringErrors(["git-failed"], resolveCommit(git, "@{upstream}"));
  const behind = tip ? Number(await git.text(["rev-list", "--count", tip, "--"])) : 0;
  return behind
    ? countedComparison(exactName(printed.name, printed.nameBase64), 0, behind)
    : printed;
}
