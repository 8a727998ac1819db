import { status, statusEntries } from "../../mod.ts";
import { Terminal } from "../support/terminal.ts";
import { assert, assertEquals, assertMatch, comparison, test } from "../support/test.ts";

const RECURSE = "status --recurse-submodules";
const outline = ({ submodules }) =>
  submodules.map(({ path, status }) => [path, status && [status.clean, ...outline(status)]]);

test("every submodule has a status, at any depth, changed or not", async (box) => {
  await box.sh(`repository; submodule clean; submodule lib; submodule absent
    git submodule -q deinit absent; cd lib; submodule 'in ner'; put x 'in ner/new'`);
  const report = await box.json(RECURSE, { cwd: "src" });
  assertEquals(outline(report), [
    ["absent", null],
    ["clean", [true]],
    ["lib", [false, ["in ner", [false]]]],
  ]);
  assertEquals(report.submodules[2].status.upstream, comparison("origin/main", "ahead", 1, 0));
  const options = { cwd: box.repo, recurseSubmodules: true };
  assertEquals(await status(options), report);
  const paths = (await Array.fromAsync(statusEntries(options))).map((entry) => entry.path);
  assertEquals(paths, ["lib", "lib/in ner", "lib/in ner/new"]);
  assertEquals(await box.text(`${RECURSE} --format=paths`), `${paths.join("\n")}\n`);
});

test("people are shown a detached submodule, and one on another branch", async (box) => {
  await box.sh(`repository; submodule a; submodule b; submodule c
    git -C a checkout -q --detach; git -C b checkout -q -b topic`);
  assertEquals((await box.text(`${RECURSE} --long`)).match(/^Submodule.*/gm), [
    "Submodule a: clean, detached",
    "Submodule b: clean, on another branch than its parent (main)",
    "Submodule c: clean",
  ]);
  assertEquals(
    (await box.text(RECURSE)).split("\n\n").slice(1),
    ["3 clean submodules, 1 detached, 1 on another branch; --long lists all\n"],
  );
});

test("in a narrow terminal, a submodule's line breaks between words", async (box) => {
  await box.sh(`repository; submodule a; submodule b; git -C b checkout -q -b topic`);
  const show = async (flags) =>
    (await Terminal.show(box, `gitgauge ${RECURSE} ${flags}`, 36)).split("\n\n").at(-1);
  assertMatch(
    await show("--long"),
    /^Submodule b: clean, on another\n {4}branch than its parent \(main\)$/m,
  );
  assertEquals(
    await show(""),
    "2 clean submodules,\n    1 on another branch;\n    --long lists all",
  );
}, ["tmux"]);

test("a submodule's line sums up all below it, and only those with news are shown", async (box) => {
  await box.sh(`repository; submodule lib; submodule quiet; submodule moved; submodule stashed
    (cd lib; submodule inner; submodule calm; dirty; cd inner; put x new a.txt)
    (cd moved; git checkout -q --detach; commit); (cd stashed; put x a.txt; git stash -q)`);
  const text = await box.text(RECURSE);
  assertEquals(text.match(/^ *(?:Submodule|\d clean).*/gm), [
    "Submodule lib: 1 staged, 2 unstaged, 2 untracked, 2 ahead",
    "  Submodule lib/inner: 1 unstaged, 1 untracked",
    "  1 clean submodule; --long lists all",
    "Submodule moved: clean, detached",
    "Submodule stashed: clean, 1 stash",
    "1 clean submodule; --long lists all",
  ]);
  assertMatch(text, /^ +lib\/inner\/new$/m);
});

test("status.submoduleSummary lists the commits that git status does", async (box) => {
  await box.sh(`repository; submodule lib; submodule other
    (cd lib; commit one; commit two); git add lib; (cd lib; commit three); (cd other; commit four)`);
  const commits = (text) => text.match(/[*<>] .*/g);
  assertEquals(commits(await box.text("status")), null);
  for (const setting of ["1", "true"]) {
    await box.git(`config status.submoduleSummary ${setting}`);
    const expected = commits(await box.git("status"));
    assert(expected.includes("> two"));
    assertEquals(commits(await box.text("status")), expected);
  }
  assertMatch(await box.text("status", { cwd: "src" }), /\* \.\.\/lib /);
  assertEquals(commits(await box.text("status other")).slice(1), ["> four"]);
  await box.sh(`cd lib; submodule inner; cd inner; commit $'bell \\a'`);
  assertMatch(await box.text(RECURSE), /commits in lib\n +\* inner .*\n +> bell \\a\n$/);
});

test("--check catches an unpushed commit in a submodule", async (box) => {
  await box.sh("repository; submodule lib; (cd lib; commit); commit; publish");
  assertEquals(await box.text("--check=unpushed"), "");
  const { code, stderr } = await box.gauge(`${RECURSE} --check=unpushed`);
  assertEquals([code, stderr], [1, "unpushed: 1 commit on no remote in submodule lib\n"]);
});

test("ignore = all is honoured", async (box) => {
  await box.sh("repository; submodule lib; git config submodule.lib.ignore all; put x lib/a.txt");
  assertEquals((await box.json("status")).clean, true);
  assertEquals((await box.json("status --ignore-submodules=none")).entries[0].submodule, {
    commitChanged: false,
    modified: true,
    untracked: false,
  });
});

test("a gitlink that .gitmodules lacks is a submodule all the same", async (box) => {
  await box.sh("repository; repository embedded; commit; put x embedded/new");
  assertEquals(outline(await box.json(RECURSE)), [["embedded", [false]]]);
});

test("a broken submodule is reported, and the rest go on", async (box) => {
  await box.sh(`repository; submodule a; submodule b; submodule c; put x b/new a.txt
    rm -rf .git/modules/a; echo junk >.git/modules/c/index`);
  const { code, stdout, stderr } = await box.gauge(`${RECURSE} --json`);
  const report = JSON.parse(stdout);
  assertEquals([code, outline(report)], [4, [["a", null], ["b", [false]], ["c", null]]]);
  assertEquals([report.clean, report.entries.map((entry) => entry.path)], [false, ["a.txt", "b"]]);
  assertMatch(stderr, /^gitgauge: submodule a: .*\ngitgauge: submodule c: .*index/);
  assertEquals((await box.gauge(`${RECURSE} --check`)).code, 4);
});

test("submodules are read a bounded number at a time", async (box) => {
  await box.sh(
    `repository; repository ../one; for n in $(seq 20); do cp -a ../one s$n; done; commit`,
  );
  await box.program(
    "git",
    `[ "$1" = status ] && echo 1 >>"$SANDBOX/log" && sleep 0.2 && echo -1 >>"$SANDBOX/log"
    PATH=\${PATH#*:} exec git "$@"`,
  );
  assertEquals((await box.json(RECURSE)).submodules.length, 20);
  const most = Number(await box.sh("awk '(n += $1) > m { m = n } END { print m }' ../log"));
  assert(most > 1 && most <= 8, `${most}`);
});

test("--check finds a change by a path that leads into a submodule", async (box) => {
  await box.sh("repository; submodule lib; put x lib/a.txt; git -C lib rm -q b.txt");
  const outcome = async (args) => {
    const { code, stderr } = await box.gauge(args);
    return [code, stderr.match(/^warning.*/gm) ?? []];
  };
  for (const path of ["lib/a.txt", "lib/b.txt", `${box.repo}/lib/a.txt`]) {
    assertEquals(await outcome(`${RECURSE} --check ${path}`), [1, []]);
  }
  assertEquals(await outcome(`${RECURSE} --check lib/src`), [0, []]);
  assertEquals((await box.json(`${RECURSE} lib/a.txt`)).clean, false);
  assertMatch((await outcome(`${RECURSE} --check lib/typo`))[1][0], /neither on disk/);
  assertMatch((await outcome("status --check lib/a.txt"))[1][0], /add --recurse-submodules/);
});

test("pathspecs select in submodules what they would select in one repository", async (box) => {
  const files = "a.txt lib/a.txt lib/n.ts lib/src/c.txt lib/in/a.txt lib/in/n.ts src/s/a.txt";
  await box.sh(`repository; submodule lib; submodule src/s; (cd lib; submodule in); commit
    put x ${files}; mkdir ../flat; cd ../flat; git init -q; put x ${files}`);
  const cases = [
    ...[
      "lib/in/a.txt lib/src/",
      "lib/",
      "*.ts",
      "*a.txt",
      "*/a.txt",
      "l?b/*.txt",
      "[k-m]ib/[!a].ts",
      ":(glob)*/a.txt",
      ":(glob)**/n.ts",
      ":(glob)lib/**",
      ":(glob)l*/**/a.txt",
      ":(icase)LIB/A.txt",
      ":(literal)lib/*",
      ":!lib/in",
      "lib :^*.txt",
    ].map((text) => [".", text]),
    ...["../lib/a.txt", ":/lib/n.ts", "*.txt", ".", ":!s/a.txt"].map((text) => ["src", text]),
  ];
  for (const [cwd, text] of cases) {
    const pathspecs = text.split(" ");
    const options = { cwd: `${box.repo}/${cwd}`, pathspecs, recurseSubmodules: true };
    const found = (await Array.fromAsync(statusEntries(options))).filter((it) => !it.submodule);
    const listed = await box.git(["status", "--porcelain", "-uall", "--", ...pathspecs], {
      cwd: `../flat/${cwd}`,
    });
    const expected = listed.match(/(?<=^...).+/gm) ?? [];
    assertEquals([text, found.map(({ path }) => path).sort()], [text, [...expected]]);
  }
});
