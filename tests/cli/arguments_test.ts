import { assertEquals, assertMatch, test } from "../support/test.ts";

test("a mistake in a word, or in how flags combine, exits with 2", async (box) => {
  await box.fails(2, /did you mean 'status'/, "stauts");
  await box.fails(2, /needs --format=paths/, "status --existing");
});

test("-C goes before or after the command, and adds up as in git", async (box) => {
  await box.sh("repository status; put x status/src/new");
  for (
    const args of [
      "-C status/src",
      "-C status -C src status",
      "status -Cstatus/src",
      "-C status/src",
    ]
  ) assertEquals(await box.text(`${args} --format paths`), "new\n");
});

test("-h gives the overview, or a command's own help", async (box) => {
  assertMatch(await box.text("-h"), /^Commands:$/m);
  const help = await box.text("ls -h");
  assertMatch(help, /^Usage: gitgauge ls-with-status/m);
  assertEquals(help, await box.text("help ls"));
});

test("--stdin needs neither git nor a repository", async (box) => {
  await box.program("git", "exit 1");
  const input = "## main\r\n M a.txt\r\n";
  assertEquals((await box.json("--stdin", { input })).counts.unstaged, 1);
  assertEquals((await box.json("--stdin", { input: "" })).clean, true);
  assertEquals((await box.gauge("--stdin --check", { input })).code, 1);
  await box.fails(4, /offset 0: .*leading space/, "--stdin --check", { input: "M a.txt\n" });
  const cut = await box.gauge("--stdin --format=ndjson", { input: "? a\0? b" });
  assertEquals([cut.code, cut.stdout.includes("summary")], [4, false]);
});
