import { assert, assertEquals, assertMatch, assertStringIncludes } from "jsr:@std/assert@1.0.19";
import { parseCommandLine } from "../../src/cli/command_line.ts";
import { commandHelp, overviewHelp } from "../../src/cli/help.ts";
import { allOptions, longForms, spellings } from "../../src/cli/option_table.ts";
import * as branchStatus from "../../src/commands/branch_status/options.ts";
import { COMMANDS } from "../../src/commands/commands.ts";
import * as ls from "../../src/commands/ls_with_status/options.ts";
import * as scan from "../../src/commands/scan/options.ts";
import * as status from "../../src/commands/status/options.ts";

const parse = (line: string) => parseCommandLine(COMMANDS, line.split(" ").filter(Boolean));
const planOf = ({ TABLE, plan }, line: string) => plan(parse(`${TABLE.names[0]} ${line}`).args);

function assertUsageError(action: () => unknown, message: RegExp) {
  try {
    action();
  } catch (error) {
    assertEquals(error.code, "usage", error.message);
    return assertMatch(error.message, message);
  }
  throw new Error(`nothing was refused with ${message}`);
}

Deno.test("each kind of option gives its kind of value, and an absent one gives none", () => {
  for (
    const [line, expected] of Object.entries({
      "": {},
      "-bz": { branch: true, null: true },
      "-b --no-branch": { branch: false },
      "-vv --verbose": { verbose: 3 },
      "-buno": { branch: true, "untracked-files": "no" },
      "-u": { "untracked-files": "all" },
      "--timeout 007": { timeout: 7 },
      "-C a -C -b -C1": { C: ["a", "-b", "1"] },
      "--only=staged,ignored --only untracked": { only: ["staged", "ignored", "untracked"] },
      "--check --check=stash": { check: ["", "stash"] },
      "scan --exclude= --exclude=a,b=c": { exclude: ["", "a,b=c"] },
      "ls --tree": { tree: Infinity },
      "status 007 -b true - -- -z --": { branch: true, operands: ["007", "true", "-", "-z", "--"] },
    })
  ) assertEquals(parse(line).args, { operands: [], ...expected }, line);
});

Deno.test("the last of an option and its shorthands wins", () => {
  assertEquals(parse("--json -s").args.format, "short");
  assertEquals(parse("-s --format=xml --porcelain=2").args.format, "porcelain-v2");
  assertEquals(parse("--no-color --color").args.color, "always");
  assertEquals(parse("ls -tS").args.sort, "size");
  assertEquals(parse("ls -aA").args, { all: false, "almost-all": true, operands: [] });
});

Deno.test("the command is the first word that is no option or value", () => {
  const nameIn = (line) => parse(line).command.names[0];
  assertEquals(nameIn("-C scan --format json ls"), "ls-with-status");
  assertEquals(nameIn("-C scan"), "status");
  assertEquals(nameIn("-- scan"), "status");
});

Deno.test("-h is help, except beside the -l of ls", () => {
  assertEquals(parse("ls -h").args, { help: true, operands: [] });
  assertEquals(parse("ls -h -l").args, { "human-readable": true, long: true, operands: [] });
});

Deno.test("a word that could be an optional value is an operand, and is pointed out", () => {
  const { args, misplaced } = parse("status -u no --ignored src");
  assertEquals(args.operands, ["no", "src"]);
  assertEquals(misplaced.map(({ attachedForm }) => attachedForm), ["-uno"]);
});

Deno.test("a mistake is a usage error that suggests the nearest option or value", () => {
  for (
    const [line, message] of Object.entries({
      "stauts": /unknown command 'stauts'; did you mean 'status'/,
      "status --porcelian": /did you mean '--porcelain'/,
      "status -json": /did you mean '--json'/,
      "status --format=jsno": /did you mean 'json'/,
      "status --check=staged,unpushd": /did you mean 'unpushed'/,
      "status -uxyz": /use no, normal, all/,
      "status --format": /needs a value/,
      "status --json=yes": /takes no value/,
      "status --timeout=soon": /takes a whole number/,
      "status --__proto__=1": /unknown option/,
      "branch-status --format=env": /unknown value 'env'/,
      "ls --tree=0": /from 1 up/,
      "scan --jobs=0": /from 1 up/,
      "init": /one of bash, zsh, fish/,
      "init bsh": /did you mean 'bash'/,
      "--watch": /did you mean 'gitgauge watch'/,
      "prompt extra": /takes no operand/,
    })
  ) assertUsageError(() => parse(line), message);
});

Deno.test("flags that do not go together are refused", () => {
  for (
    const [command, line, message] of [
      [status, "--existing", /needs --format=paths/],
      [status, "--stdin -uno", /--untracked-files is for git/],
      [status, "--stdin --no-renames", /--renames is for git/],
      [status, "--stdin -v", /-v is for git/],
      [status, "--stdin src", /takes no pathspec/],
      [status, "--stdin --check=behind,stash", /cannot answer --check=stash/],
      [branchStatus, "-z", /needs --format=names/],
      [scan, "-z", /needs --format=paths/],
    ]
  ) assertUsageError(() => planOf(command, line), message);
});

Deno.test("the plan of status", () => {
  assertEquals(planOf(status, "-z").format, "porcelain-v1");
  assertEquals(planOf(status, "-uno a").reading, { pathspecs: ["a"], untracked: "no" });
  assertEquals(planOf(status, "--check=stash --check -q").check, {
    named: ["stash"],
    withDefaults: true,
    isQuiet: true,
  });
  assertEquals(["", "--long", "-v"].map((line) => planOf(status, line).fitsScreen), [
    true,
    false,
    false,
  ]);
});

Deno.test("the plan of branch-status", () => {
  const { base, merged } = planOf(branchStatus, "--base=v1 --merged --no-merged").branches;
  assertEquals([base, merged], ["v1", false]);
  assertEquals(planOf(branchStatus, "--merged=v2").branches.base, "v2");
  assertEquals(planOf(branchStatus, "--base").branches.base, true);
  assertEquals(planOf(branchStatus, "-q").isQuiet, false);
});

Deno.test("the plans of ls and scan", () => {
  const { listing, layout } = planOf(ls, "--tree=2");
  assertEquals([listing.recursive, listing.depth, layout.tree], [true, 2, true]);
  assertEquals(planOf(scan, "--only=stash").scanning.only, ["stash"]);
  assertEquals(planOf(scan, "--only=stash --only").scanning.only, true);
});

Deno.test("no two options of a command have the same spelling, but for the -h of ls", () => {
  for (const command of COMMANDS) {
    const all = allOptions(command).flatMap(spellings);
    const twice = all.filter((spelling, at) => all.indexOf(spelling) !== at);
    assertEquals(twice, command.names.includes("ls") ? ["-h"] : []);
  }
});

Deno.test("help names every option, fits 80 columns and has examples", () => {
  const overview = overviewHelp(COMMANDS, 80);
  for (const command of COMMANDS) {
    assertStringIncludes(overview, command.names[0]);
    const help = commandHelp(command, 80);
    assertMatch(help, /Examples:\n.*\n.*gitgauge/);
    assert(`${overview}${help}`.split("\n").every((line) => line.length <= 80), help);
    for (const [form] of allOptions(command).map(longForms)) {
      if (form) assertMatch(help, new RegExp(`--(?:\\[no-\\])?${form.slice(2)}\\b`));
    }
  }
});

Deno.test("a command's own option is not mistaken for another command, or for its option", () => {
  assertEquals(parse("ls --changed").args.changed, true);
  assertEquals(parse("--base branch-status").command.names[0], "branch-status");
  assertEquals(parse("--base scan changed").args.base, "scan");
});
