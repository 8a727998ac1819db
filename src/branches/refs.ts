import type { Git } from "../git/git.ts";
import { commitsOf, forEachRef } from "../git/refs.ts";
import type { Branch } from "./report.ts";

/** Names are full ones, such as `refs/heads/main`: short ones can be ambiguous. */
export interface Ref {
  readonly name: string;
  readonly kind: Branch["kind"];
  readonly commit: string | null;
  readonly date: string | null;
  readonly isHead: boolean;
  /** These four are empty where there is none. */
  readonly symref: string;
  readonly upstream: string;
  readonly push: string;
  readonly worktree: string;
}

const ATOMS = {
  name: "refname",
  id: "objectname",
  type: "objecttype",
  date: "committerdate:unix",
  head: "HEAD",
  symref: "symref",
  upstream: "upstream",
  worktree: "worktreepath",
};

export async function readRefs(
  git: Git,
  wants: { tags?: boolean; push?: boolean },
): Promise<Ref[]> {
  const [branches, tags] = await Promise.all([
    readBranches(git, wants.push),
    wants.tags ? readTags(git) : [],
  ]);
  return [...branches, ...tags];
}

async function readBranches(git: Git, withPush = false): Promise<Ref[]> {
  const atoms = { ...ATOMS, push: withPush ? "push" : "symref" };
  const rows = await forEachRef(git, atoms, ["refs/heads", "refs/remotes"]);
  return rows.filter((row) => row.type === "commit").map((row) => ({
    ...row,
    kind: row.name.startsWith("refs/heads/") ? "local" : "remote",
    commit: row.id,
    date: isoDate(row.date),
    isHead: row.head === "*",
    push: withPush ? row.push : "",
  }));
}

/** A tag may name a tag, or no commit at all. */
async function readTags(git: Git): Promise<Ref[]> {
  const atoms = { name: "refname", date: "committerdate:unix", taggedDate: "*committerdate:unix" };
  const rows = await forEachRef(git, atoms, ["refs/tags"]);
  const commits = await commitsOf(git, rows.map((row) => row.name));
  return rows.filter((row) => commits.has(row.name)).map((row) => ({
    ...bareRef(row.name),
    kind: "tag",
    commit: commits.get(row.name)!,
    date: isoDate(row.date || row.taggedDate),
  }));
}

export function bareRef(name: string): Ref {
  const nothing = { symref: "", upstream: "", push: "", worktree: "" };
  return { name, kind: "local", commit: null, date: null, isHead: false, ...nothing };
}

function isoDate(seconds: string): string | null {
  return seconds === "" ? null : new Date(Number(seconds) * 1000).toJSON();
}
