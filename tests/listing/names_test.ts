// The real ls is the oracle.
import { ODD_NAMES } from "../../fixtures/names.ts";
import { quotePosix } from "../../src/base/shell_quote.ts";
import { RAW_NAMES } from "../support/systems.ts";
import { assertEquals, assertMatch, probe, test } from "../support/test.ts";

const GNU_LS = [["GNU ls 9", probe("ls --zero /") !== ""]];

const TREE = `repository; ln -s src link; ln -s nowhere dangling; mkfifo pipe; mkdir empty
  put x .hidden src/.dot src/deep/er Z.txt ${ODD_NAMES.map(quotePosix).join(" ")}
  put '*.txt' .gitignore; seq 5000 >big; repository ../other; mkdir ../plain; put x ../plain/file
  count=0; for name in * .h* .gitignore; do touch -h -d "2020-01-01 $((count++ * 7 % 5)):00" "./$name"; done`;

test("the names and their order are those of ls", async (box) => {
  await box.sh(TREE);
  for (
    const args of [
      ...["", "-a", "-A", "-r", "-t", "-S", "-Str", "-tSA", "-aA", "-d", "-R", "-RA src", "-Rr"],
      ...["link", "link/", "-d link", "dangling", "src/..", "src/deep/../..", "-d . .. src/"],
      ...["src big a.txt empty", "-t src big .hidden", "../other ../plain ../plain/file", ".git"],
    ]
  ) {
    const expected = (await box.sh(`ls --zero ${args}`)).replace(/(^|(?<=\0)\n)[^\0]*:\n/g, "");
    const { entries } = await box.json(`ls ${args}`);
    assertEquals(entries.map(({ name }) => `${name}\0`).join(""), expected, args);
  }
}, GNU_LS);

test("the text is that of ls, with two letters before each name", async (box) => {
  await box.sh(`repository; ln -s src link; mkfifo pipe; mkdir -m 1777 empty; seq 5000 >big
    chmod 4750 big; touch -d 2020-03-04 a.txt; git add -A; git commit -qm more`);
  for (const args of ["", "-l", "-lh", "-l link", "-R", "src a.txt empty", "-ld src"]) {
    const words = (text) =>
      text.replace(/^total .*\n/gm, "").replace(/ +/g, " ").replace(/^ /gm, "");
    assertEquals(words(await box.text(`ls ${args}`)), words(await box.sh(`ls ${args}`)), args);
  }
}, GNU_LS);

test("-F has the marks of ls", async (box) => {
  await box.sh(`repository; mkfifo pipe; put x run group; chmod u+x run; chmod g+x group
    for target in src run pipe nowhere a.txt; do ln -s $target to-$target; done; commit`);
  using _socket = Deno.listen({ transport: "unix", path: `${box.repo}/socket` });
  await box.sh("echo socket >>.git/info/exclude");
  const words = (text) => text.replace(/^total .*\n|!!/gm, "").split(/\s+/).filter(Boolean);
  for (const args of ["-F", "-lF", "-aF src", "-RF", "-F to-src run", "-F to-src/", "-dF src/ ."]) {
    assertEquals(words(await box.text(`ls ${args}`)), words(await box.sh(`ls ${args}`)), args);
  }
  const { entries } = await box.json("ls -dF a.txt run src");
  assertEquals(entries.map(({ name, mark }) => [name, mark]), [
    ["a.txt", ""],
    ["run", "*"],
    ["src", "/"],
  ]);
}, GNU_LS);

test("a missing operand is reported, and the rest are listed", async (box) => {
  await box.sh("repository");
  const { code, stdout, stderr } = await box.gauge("ls missing a.txt b.txt/");
  assertEquals([code, stdout], [4, "   a.txt\n"]);
  assertMatch(stderr, /'b.txt\/': Not a directory\n.*'missing': No such file or directory\n$/);
  await box.fails(4, /cannot access 'missing'/, "ls missing");
});

test("names that are not UTF-8 come from git", async (box) => {
  await box.sh(`git init -q; put x $'caf\\xe8' $'d\\xe9/f'; commit; put x $'caf\\xe9'`);
  const { entries } = await box.json("ls");
  assertEquals(entries.map(({ nameBase64, type, state }) => [atob(nameBase64), type, state]), [
    ["caf\xe8", "file", "clean"],
    ["caf\xe9", "file", "untracked"],
    ["d\xe9", "directory", "clean"],
  ]);
  assertEquals(await box.text("ls"), '   "caf\\350"\n?? "caf\\351"\n   "d\\351"\n');
}, [RAW_NAMES]);
