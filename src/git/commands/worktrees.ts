import type { Git } from "../run/git.ts";

export interface Worktree {
  readonly path: string;
  /** The full name; `null` when it is detached or bare. */
  readonly branch: string | null;
  readonly detachedAt: string | null;
}

const RECORD = /^worktree ([^]+?)\n(?:bare|HEAD (\w+)\n(?:branch (.+)|(detached)))$/gm;

/** Those whose directory has gone are included: git still keeps their HEAD. */
export async function listWorktrees(git: Git): Promise<Worktree[]> {
  const listing = await git.text(["worktree", "list", "--porcelain"]);
  return Array.from(listing.matchAll(RECORD), ([, path = "", commit = null, branch, detached]) => ({
    path,
    branch: branch ?? null,
    detachedAt: detached ? commit : null,
  }));
}
