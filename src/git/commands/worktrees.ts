import type { Git } from "../run/git.ts";

export interface ListedWorktree {
  readonly path: string;
  /** The repository itself, which git lists first although it is no work tree. */
  readonly isBare: boolean;
  /** The full name; `null` when it is detached or bare. */
  readonly branch: string | null;
  /** `null` before the first commit, and where HEAD is damaged. */
  readonly commit: string | null;
}

const RECORD =
  /(?<=^|\n\n)worktree ([^]+?)\n(?:(bare)|HEAD (\w{40,})(?:\nbranch ([^\n]+))?)(?=\n|$)/g;

/** The main one first. Those whose directory has gone are included: git still keeps their HEAD. */
export async function listWorktrees(git: Git): Promise<ListedWorktree[]> {
  const listing = await git.text(["worktree", "list", "--porcelain"]);
  return Array.from(
    listing.matchAll(RECORD),
    ([, path = "", bare, commit = "0", branch = null]) => ({
      path,
      isBare: !!bare,
      branch,
      commit: /^0+$/.test(commit) ? null : commit,
    }),
  );
}
