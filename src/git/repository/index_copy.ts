// Only `git diff` tells a file that was merely touched from one that changed, and it then rewrites
// the index, whatever GIT_OPTIONAL_LOCKS says. So it is given a copy.
import { join } from "../../base/paths.ts";
import { hasPermission } from "../../base/permissions.ts";
import type { WorkTree } from "../files/git_directory.ts";
import type { Git } from "../run/git.ts";

export interface IndexCopy extends Disposable {
  readonly git: Git;
}

/** Nothing where there is no permission or no place for it. */
export function copyIndex(git: Git, { root, gitDir }: WorkTree): IndexCopy | undefined {
  if (!hasPermission("read") || !hasPermission("write") || !hasPermission("env")) return;
  const index = join(root, git.variable("GIT_INDEX_FILE") ?? `${gitDir}/index`);
  let directory = "";
  const remove = (): void => {
    try {
      if (directory) Deno.removeSync(directory, { recursive: true });
    } catch {
      // It is in the system's temporary directory, and the answer is not at stake.
    }
  };
  try {
    const written = Deno.statSync(index).mtime;
    if (!written) return;
    directory = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "gitgauge-" }));
    const copy = `${directory}/index`;
    Deno.copyFileSync(index, copy);
    // git trusts the entries of files that are older than the index.
    Deno.utimeSync(copy, written, written);
    // With the lock taken, git spends no time on a refresh, and writes no shared index.
    Deno.writeTextFileSync(`${copy}.lock`, "");
    return { git: git.with({ variables: { GIT_INDEX_FILE: copy } }), [Symbol.dispose]: remove };
  } catch {
    return void remove();
  }
}
