import fc from "npm:fast-check@4.11.1";
import { baseSeed } from "../../fixtures/random.ts";
import { parsePorcelain, statusFromPorcelain } from "../../mod.ts";
import { decodeExact, encodeExact, exactName, exactPath } from "../../src/base/names.ts";
import { v1Code, v1Record, v2Record } from "../../src/porcelain/write.ts";
import { assertMalformed, cut, parse, recorded } from "../support/porcelain.ts";
import { assert, assertEquals, comparison } from "../support/test.ts";

const SEEDED = { seed: baseSeed(), numRuns: 300 };
const [A, B, C] = ["a", "b", "c"].map((digit) => digit.repeat(40));
const FIELDS = `N... 100644 100644 100644 ${A} ${B}`;
const sizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 });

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

for (const name of ["v2.nul", "v2.txt", "v1.nul", "v1.txt", "short-coloured.txt"]) {
  Deno.test(`${name} gives the same records wherever it is cut`, async () => {
    const bytes = recorded(name);
    const whole = await parse(bytes);
    assertEquals(whole.filter((record) => record.kind !== "header").length, 16);
    for (let at = 1; at < bytes.length; at++) {
      assertEquals(await parse([bytes.subarray(0, at), bytes.subarray(at)]), whole);
    }
    await fc.assert(
      fc.asyncProperty(sizes, async (each) => assertEquals(await parse(cut(bytes, each)), whole)),
      SEEDED,
    );
  });
}

Deno.test("any name comes out exactly, in every form and at any cut", async () => {
  const name = fc.oneof(
    fc.uint8Array({ min: 1, minLength: 1 }).map(decodeExact),
    fc.array(fc.constantFrom(...' \n\r\t"\\?#é\ufeff😀', " -> ", "\x1b[m", "\udce9"), {
      minLength: 1,
    }).map((parts) => parts.join("")),
  );
  const namesIn = (entries) =>
    entries.map((entry) => [exactPath(entry), exactName(entry.from, entry.fromBase64)]);
  await fc.assert(
    fc.asyncProperty(name, name, sizes, fc.boolean(), async (path, from, each, quotePath) => {
      const input = `? ${path}\0` + `2 R. ${FIELDS} R100 ${path}\0${from}\0`;
      const entries = await parse(cut(encodeExact(input), each));
      assertEquals(namesIn(entries), [[path, undefined], [path, from]]);
      for (const nulEnded of [true, false]) {
        const options = { nulEnded, quotePath, prefix: "" };
        const v2 = entries.map((entry) => v2Record(entry, options)).join("");
        const v1 = entries.map((entry) => v1Record(v1Code(entry), entry, options)).join("");
        assertEquals(await parse(cut(encodeExact(v2), each)), entries);
        assertEquals(namesIn(await parse(cut(encodeExact(v1), each))), namesIn(entries));
      }
    }),
    { ...SEEDED, numRuns: 1500 },
  );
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
