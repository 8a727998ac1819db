import { run } from "../../scripts/support.ts";
import { type Bench, type Job, ratio, wallTimes } from "../measure.ts";
import { withFiles } from "../repositories.ts";

/** Each has a commit of its own. The packages are hard links, to spare the disk. */
const ADD_TREES = `export GIT_AUTHOR_NAME=A GIT_COMMITTER_NAME=A EMAIL=a@example.com
  git clone -q "$0" main; cd main; echo node_modules >.git/info/exclude
  mkdir ../package; (cd ../package; seq 100 | xargs touch)
  mkdir ../node_modules; for n in $(seq 500); do cp -al ../package ../node_modules/$n; done
  for n in $(seq $1); do
    git worktree add -q ../trees/$n; cd ../trees/$n; echo $n >own; git add own; git commit -qm $n
    [ $2 = 0 ] || cp -al ../../node_modules .; cd ../../main
  done
  sleep 1; for tree in ../trees/*; do git -C $tree update-index -q --refresh; done`;

async function withTrees(bench: Bench, count: number, hasPackages: boolean): Promise<string> {
  const path = `${bench.directory}/trees-${count}-${hasPackages}`;
  await Deno.mkdir(path);
  const source = await withFiles(bench, { count: 5000 });
  await run("sh", ["-ec", ADD_TREES, source, `${count}`, hasPackages ? "1" : "0"], path);
  return `${path}/main`;
}

export async function worktrees(bench: Bench): Promise<void> {
  const ours = (cwd: string): Job => ({ command: [bench.gitgauge, "worktrees"], cwd });
  const xargs = [
    "sh",
    "-c",
    "ls -d ../trees/* | xargs -P4 -I{} git -C {} --no-optional-locks status",
  ];
  const [few, withPackages] = [await withTrees(bench, 30, false), await withTrees(bench, 30, true)];
  for (
    const [cwd, name] of [[few, "5,000 files"], [withPackages, "those and node_modules"]] as const
  ) {
    const times = await wallTimes(7, ours(cwd), { command: xargs, cwd });
    ratio(`worktrees, 30 of ${name} / xargs -P4 git status`, times, "ms", { most: 2 });
  }
  const many = await withTrees(bench, 300, false);
  ratio("worktrees, 300 / 30", await wallTimes(3, ours(many), ours(few)), "ms", { most: 10 });
}
