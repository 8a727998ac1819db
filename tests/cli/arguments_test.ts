import { COMMANDS } from "../../src/commands/commands.ts";
import { allOptions, longForms } from "../../src/cli/option_table.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes, test } from "../support/test.ts";

test("a mistake is a usage error that suggests the nearest option or value", async (box) => {
  for (
    const [args, message] of Object.entries({
      "stauts": /unknown command 'stauts'; did you mean 'status'/,
      "status --porcelian": /did you mean '--porcelain'/,
      "status -json": /did you mean '--json'/,
      "status --format=jsno": /did you mean 'json'/,
      "status --check=staged,unpushd": /did you mean 'unpushed'/,
      "status -uxyz": /use no, normal, all/,
      "status --format": /needs a value/,
      "status --json=yes": /takes no value/,
      "status --timeout=soon": /takes a whole number/,
      "status --existing": /needs --format=paths/,
      "status --stdin -uno": /does not run git/,
      "status --__proto__=1": /unknown option/,
      "branch-status --format=env": /unknown value 'env'/,
      "ls --tree=0": /from 1 up/,
      "scan --jobs=0": /from 1 up/,
      "init": /one of bash, zsh, fish/,
      "init bsh": /did you mean 'bash'/,
      "--watch": /did you mean 'gitgauge watch'/,
      "prompt extra": /takes no operand/,
    })
  ) await box.fails(2, message, args);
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

test("help names every option, fits 80 columns and has examples", async (box) => {
  const overview = await box.text("-h");
  for (const command of COMMANDS) {
    assertStringIncludes(overview, command.names[0]);
    const help = await box.text(`${command.names[0]} --help`);
    assertMatch(help, /Examples:\n.*\n.*gitgauge/);
    assert(`${overview}${help}`.split("\n").every((line) => line.length <= 80), help);
    for (const [form] of allOptions(command).map(longForms)) {
      if (form) assertMatch(help, new RegExp(`--(?:\\[no-\\])?${form.slice(2)}\\b`));
    }
  }
  assertEquals(await box.text("ls -h"), await box.text("help ls"));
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
