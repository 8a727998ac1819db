// git exports variables to a hook that describe the hook's own repository.
import { quotePosix } from "../../src/base/shell_quote.ts";
import { CHECKOUT, DENO_RUN } from "../support/environment.ts";
import { assertEquals, counts, test } from "../support/test.ts";

/** What each command prints in the pre-commit hook of `commit`, which the hook then refuses. */
async function inHook(box, commit: string, commands: string[]) {
  await box.program(
    "hook",
    commands.map((command, index) => `(${command}) >"$SANDBOX/out${index}" 2>&1`).join("\n") +
      "\nexit 1",
  );
  await box.sh(`mkdir ../hooks; ln -s ../bin/hook ../hooks/pre-commit
    git config --global core.hooksPath "$SANDBOX/hooks"; ${commit} || :`);
  return commands.map((_, index) => Deno.readTextFileSync(`${box.path}/out${index}`));
}

const OTHER = "repository ../other; git -C ../other checkout -q -b other; put x ../other/new";
const COMMITS = {
  "the main work tree": "put x src/c.txt; git add -A; git commit -m x",
  "commit -a": "put x src/c.txt; git commit -am x",
  "a linked work tree":
    "git worktree add -q ../linked; cd ../linked; put x src/c.txt; git commit -am x",
  "dotfiles": "mv .git ../dots; put x src/c.txt; git --git-dir=../dots --work-tree=. commit -am x",
};

for (const [name, commit] of Object.entries(COMMITS)) {
  test(`in a hook of ${name}, each directory is in its own repository`, async (box) => {
    await box.sh(`repository; ${OTHER}`);
    const script = `import { status } from "${CHECKOUT}/mod.ts";
      console.log(JSON.stringify(await status({ cwd: "../other" })));`;
    await Deno.writeTextFile(`${box.path}/script.ts`, script);
    const [prompt, outside, ...reports] = await inHook(box, commit, [
      "gitgauge -C ../other prompt",
      "gitgauge -C ../tmp status 2>/dev/null; echo $?",
      "gitgauge -C src --json",
      "gitgauge -C ../other --json",
      `${DENO_RUN.map(quotePosix).join(" ")} -A ../script.ts`,
      "gitgauge -C ../other ls --json new ../other/a.txt",
      "gitgauge ls --json src ../other/new",
    ]);
    const [own, other, fromLibrary, otherNames, names] = reports.map((text) => JSON.parse(text));
    assertEquals([prompt, outside], ["other ?1\n", "3\n"]);
    assertEquals([own.counts, own.entries[0].path], [counts({ staged: 1 }), "src/c.txt"]);
    assertEquals([other.head.branch, other.counts], ["other", counts({ untracked: 1 })]);
    assertEquals(fromLibrary, other);
    assertEquals(otherNames.entries.map(({ xy }) => xy), [null, "??"]);
    assertEquals(names.entries.map(({ xy }) => xy), ["??", "M."]);
  });
}

test("the hook's index holds for its own repository alone, wherever the hook goes", async (box) => {
  await box.sh(`repository; ${OTHER}`);
  const reports = await inHook(box, COMMITS["commit -a"], [
    "gitgauge scan --json . ../other",
    "cd ..; gitgauge -C repo --json",
    "cd ../other; gitgauge -C . --json",
  ]);
  const [{ repositories }, own, other] = reports.map((text) => JSON.parse(text));
  const expected = [counts({ staged: 1 }), counts({ untracked: 1 })];
  assertEquals(repositories.map((row) => row.counts), expected);
  assertEquals([own.counts, other.counts], expected);
});

test("variables that the user set mean what they mean to git -C", async (box) => {
  await box.sh(`repository; ${OTHER}; cp .git/index ../index; put x a.txt; git add -A
    cp -a .git ../dots`);
  for (
    const [directory, env] of [
      ["src", { GIT_DIR: `${box.path}/dots`, GIT_WORK_TREE: box.repo }],
      ["../other", { GIT_DIR: "../dots", GIT_WORK_TREE: "." }],
      ["../tmp", { GIT_DIR: "../dots" }],
      ["src", { GIT_INDEX_FILE: `${box.path}/index` }],
    ]
  ) {
    const args = `-C ${directory} status --porcelain -b`;
    assertEquals(await box.text(args, { env }), await box.git(args, { env }));
  }
});
