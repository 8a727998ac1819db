// What an operation is applying, why it has stopped, and which side of a conflict is which.
import { readTextIfPresent } from "../base/files.ts";
import { toLossyText } from "../base/names.ts";
import type { Git } from "./git.ts";
import type { Operation } from "./operation.ts";
import { readReflogs } from "./reflog.ts";
import { currentBranch, forEachRef, shortRefName } from "./refs.ts";

type Details = Pick<Operation, "onto" | "at" | "reason" | "ours" | "theirs">;
type Read = (name: string) => string;

export async function withOperationDetails(
  git: Git,
  gitDir: string,
  operation: Operation,
): Promise<Operation> {
  if (operation.kind === "bisect") return operation;
  const read: Read = (name) => readTextIfPresent(`${gitDir}/${name}`)?.trim() ?? "";
  const quiet = git.withoutWarnings();
  const details = operation.kind === "rebase"
    ? await rebaseDetails(quiet, gitDir, operation, read)
    : await singleStepDetails(quiet, operation, read);
  return { ...operation, ...details };
}

async function rebaseDetails(
  git: Git,
  gitDir: string,
  { branch }: Operation,
  read: Read,
): Promise<Details> {
  const folder = read("rebase-apply/onto") ? "rebase-apply" : "rebase-merge";
  const reason = folder === "rebase-apply" ? "conflict" : stopReason(read);
  const log = (await readReflogs(git, gitDir, ["HEAD"])).get("HEAD")!;
  const onto = read(`${folder}/onto`);
  const typed = log.findLast(({ commit, message }) =>
    commit === onto && /(?:\(start\)|^rebase): checkout /.test(message)
  )
    ?.message.split(" ").at(-1);
  const applied = read("rebase-merge/stopped-sha") || read("rebase-apply/original-commit");
  const [name, at, original] = await Promise.all([
    nameOf(git, onto, typed, branch),
    reason === "break" || reason === "exec" ? undefined : describeCommit(git, applied),
    branch === null ? describeCommit(git, read(`${folder}/orig-head`)) : undefined,
  ]);
  return {
    onto: name,
    at: publicForm(at),
    reason,
    ours: name,
    theirs: branch ?? original?.short ?? null,
  };
}

function stopReason(read: Read): Details["reason"] {
  const command = read("rebase-merge/done").split("\n").at(-1)!.split(" ")[0];
  if (command === "break" || command === "b") return "break";
  if (command === "exec" || command === "x") return "exec";
  // An `edit` that meets a conflict stops for that first, and has nothing to amend yet.
  if ((command === "edit" || command === "e") && read("rebase-merge/amend")) return "edit";
  return listsConflicts(read) ? "conflict" : null;
}

/** git lists them in the message that it prepares, where they stay after they are resolved. */
function listsConflicts(read: Read): boolean {
  return /^\S* ?Conflicts:$/m.test(read("MERGE_MSG"));
}

const APPLIED_REFS = {
  "merge": "MERGE_HEAD",
  "cherry-pick": "CHERRY_PICK_HEAD",
  "revert": "REVERT_HEAD",
};

async function singleStepDetails(git: Git, { kind }: Operation, read: Read): Promise<Details> {
  const ref = APPLIED_REFS[kind as keyof typeof APPLIED_REFS] as string | undefined;
  const [branch, at] = await Promise.all([currentBranch(git), describeCommit(git, ref ?? "")]);
  const ours = branch
    ? toLossyText(shortRefName(branch))
    : (await describeCommit(git, "HEAD"))?.short ?? null;
  const theirs = kind === "merge" && at
    ? await nameOf(git, at.commit, /'([^']+)'/.exec(read("MERGE_MSG"))?.[1], ours)
    // A revert merges in the state before the commit.
    : at && at.short + (kind === "revert" ? "^" : "");
  const reason = kind === "am" || listsConflicts(read) ? "conflict" : null;
  return { onto: null, at: publicForm(at), reason, ours, theirs: theirs ?? null };
}

interface Commit {
  readonly commit: string;
  readonly short: string;
  readonly subject: string;
}

async function describeCommit(git: Git, revision: string): Promise<Commit | undefined> {
  if (!/^\w+$/.test(revision)) return;
  const text = await git.text(["rev-list", "-1", "--format=%h %s", revision, "--"], {
    accepts: () => true,
  });
  const [, commit, short, subject] = /^commit (\w+)\n(\w+) (.*)/s.exec(text) ?? [];
  return commit ? { commit, short: short!, subject: toLossyText(subject!) } : undefined;
}

function publicForm(found: Commit | undefined): Details["at"] {
  return found ? { commit: found.commit, subject: found.subject } : null;
}

/** The name that the user typed if it still fits, else another name, else a short id. */
async function nameOf(
  git: Git,
  commit: string,
  typed: string | undefined,
  except: string | null,
): Promise<string | null> {
  const found = await describeCommit(git, commit);
  if (!found) return null;
  const args = [`--points-at=${found.commit}`, "refs/heads", "refs/remotes", "refs/tags"];
  const names = (await forEachRef(git, { name: "refname", symref: "symref" }, args))
    .filter(({ symref }) => !symref).map(({ name }) => toLossyText(shortRefName(name)))
    .filter((name) => name !== except);
  const wanted = shortRefName(typed ?? "");
  return names.find((name) => name === wanted) ??
    names.find((name) => name.endsWith(`/${wanted}`)) ?? names[0] ?? found.short;
}
