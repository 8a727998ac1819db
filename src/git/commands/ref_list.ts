import type { Git } from "../run/git.ts";
import { commitsOf, forEachRef } from "./revisions.ts";

/** A ref that leads to a commit. Names are full ones: short ones can be ambiguous. */
export interface Ref {
  readonly name: string;
  /** What the ref itself holds, which for an annotated tag is not the commit. */
  readonly id: string;
  readonly commit: string;
  /** The commit's date in seconds. */
  readonly time: number;
  /** The date of an annotated tag, or `NaN` if it has none. `null` for any other ref. */
  readonly taggedAt: number | null;
  readonly subject: string;
  readonly isHead: boolean;
  /** These three are empty where there is none. */
  readonly symref: string;
  readonly upstream: string;
  readonly worktree: string;
}

const ATOMS = {
  name: "refname",
  id: "objectname",
  type: "objecttype",
  committer: "committer",
  tagger: "tagger",
  subject: "subject",
  taggedSubject: "*subject",
  head: "HEAD",
  symref: "symref",
  upstream: "upstream",
  worktree: "worktreepath",
  taggedId: "*objectname",
  taggedType: "*objecttype",
  taggedCommitter: "*committer",
};

/** Refs that git and other tools keep for themselves, or that are judged apart. */
const BOOKKEEPING =
  /^refs\/(?:stash$|(?:heads|remotes|prefetch|bisect|rewritten|original|jj|branchless|svn)\/)/;

/** Tags, notes and the like. */
export function isOtherRef({ name }: Ref): boolean {
  return !BOOKKEEPING.test(name);
}

export async function listRefs(git: Git, patterns: readonly string[]): Promise<Ref[]> {
  const rows = await forEachRef(git, ATOMS, patterns);
  // Before 2.45, git peels a tag of a tag only once.
  const nested = rows.filter(({ taggedType }) => taggedType === "tag").map(({ name }) => name);
  const peeled = await commitsOf(git, nested);
  return rows.flatMap((row) => {
    const { name, id, symref, upstream, worktree } = row;
    const commit = row.type === "commit"
      ? id
      : row.taggedType === "commit"
      ? row.taggedId
      : peeled.get(name);
    if (!commit) return [];
    return {
      name,
      id,
      commit,
      time: timeOf(row.committer || row.taggedCommitter),
      taggedAt: row.type === "tag" ? timeOf(row.tagger) : null,
      subject: row.taggedId ? row.taggedSubject : row.subject,
      isHead: row.head === "*",
      symref,
      upstream,
      worktree,
    };
  });
}

function timeOf(signature: string): number {
  return Number(/> (-?\d+) \S+$/.exec(signature)?.[1]);
}
