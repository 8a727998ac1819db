import { assert, assertEquals } from "jsr:@std/assert@1.0.19";
import { parsePorcelain, statusFromPorcelain } from "../../mod.ts";
import { encodeExact } from "../../src/base/names.ts";
import { assertMalformed, parse } from "../support/porcelain.ts";
import { comparison } from "../support/test.ts";

const [A, B, C] = ["a", "b", "c"].map((digit) => digit.repeat(40));
const FIELDS = `N... 100644 100644 100644 ${A} ${B}`;

Deno.test("every field of every record type is kept", async () => {
  const input = [
    `1 MT SC.U 100644 100755 120000 ${A} ${B} one`,
    `2 .R ${FIELDS} R87 two\0? old`,
    `u UD N... 100644 100755 000000 120000 ${A} ${B} ${C} three`,
    "? four/",
    "! five",
  ];
  assertEquals(await parse(`${input.join("\0")}\0`), [
    {
      kind: "changed",
      path: "one",
      xy: "MT",
      staged: "modified",
      unstaged: "type-changed",
      submodule: { commitChanged: true, modified: false, untracked: true },
      modes: { head: "100644", index: "100755", worktree: "120000" },
      objects: { head: A, index: B },
    },
    {
      kind: "changed",
      path: "two",
      xy: ".R",
      staged: null,
      unstaged: "renamed",
      submodule: null,
      modes: { head: "100644", index: "100644", worktree: "100644" },
      objects: { head: A, index: B },
      score: 87,
      from: "? old",
    },
    {
      kind: "unmerged",
      path: "three",
      xy: "UD",
      conflict: "deleted-by-them",
      submodule: null,
      modes: { base: "100644", ours: "100755", theirs: "000000", worktree: "120000" },
      objects: { base: A, ours: B, theirs: C },
    },
    { kind: "untracked", path: "four/", xy: "??" },
    { kind: "ignored", path: "five", xy: "!!" },
  ]);
});

Deno.test("unknown headers are skipped, +? is unknown, and 64-digit ids are accepted", async () => {
  const id = "d".repeat(64);
  const report = await statusFromPorcelain(encodeExact(
    `# future thing\0# branch.oid ${id}\0# branch.head main\0# branch.upstream o/main\0` +
      `# branch.ab +? -?\0# constructor\0` + `1 .M N... 100644 100644 100644 ${id} ${id} a b\0`,
  ));
  assertEquals(report.head, { branch: "main", commit: id });
  assertEquals(report.upstream, comparison("o/main", "unknown"));
  assertEquals([report.entries[0].path, report.entries[0].objects.index], ["a b", id]);
});

Deno.test("truncated and malformed input gives the offset of the record at fault", async () => {
  await assertMalformed("? é\0? b", 5, /offset 5: .*truncated in the middle/);
  await assertMalformed(`2 R. ${FIELDS} R100 a\0`, 120, /truncated before the source/);
  await assertMalformed("? \udce9\0x what\0", 4, /not a porcelain v2 record/);
  await assertMalformed("? a\0\0", 4, /not a porcelain v2 record/);
  await assertMalformed("? a\0? \0", 4, /no path/);
  await assertMalformed(`? a\0` + `1 ZZ ${FIELDS} a\0`, 4, /invalid fields/);
  await assertMalformed(`2 R. ${FIELDS} R101 a\0b\0`, 0, /score/);
  await assertMalformed("# branch.ab 1 2\0", 0, /branch.ab header is invalid/);
  await assertMalformed('?? a\n?? "b\\q"\n', 5, /unknown escape/);
});

Deno.test("a record over 1 MiB is refused without reading on", async () => {
  let kibibytes = 0;
  function* endless() {
    yield encodeExact("? a\0? ");
    for (;; kibibytes++) yield new Uint8Array(1024).fill(0x61);
  }
  await assertMalformed(endless(), 4, /longer than 1 MiB/);
  assert(kibibytes <= 1024);
  assertEquals((await parse(`? ${"a".repeat(2 ** 20 - 2)}\0`))[0].path.length, 2 ** 20 - 2);
});

Deno.test("records come before the input ends, and leaving the loop cancels it", async () => {
  let isCancelled = false;
  const endless = new ReadableStream({
    pull: (controller) => controller.enqueue(encodeExact("? a\0")),
    cancel: () => void (isCancelled = true),
  });
  for await (const record of parsePorcelain(endless)) {
    assertEquals(record.path, "a");
    break;
  }
  assert(isCancelled);
});
