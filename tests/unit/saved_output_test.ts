import { assert, assertEquals } from "jsr:@std/assert@1.0.19";
import { Buffer } from "node:buffer";
import { statusFromPorcelain } from "../../mod.ts";
import { decodeExact, encodeExact } from "../../src/base/names.ts";
import { assertMalformed, cut, parse, recorded } from "../support/porcelain.ts";
import { comparison, counts, pick } from "../support/test.ts";

const report = (text: string) => statusFromPorcelain(encodeExact(text));
const crlf = (text: string) => text.replaceAll("\n", "\r\n");
const utf16 = (text: string) => Buffer.from(text, "utf16le");

const WAYS_TO_SAVE = {
  "CRLF": (text) => encodeExact(crlf(text)),
  "a byte-order mark": (text) => encodeExact(`\ufeff${text}`),
  "PowerShell's UTF-16": (text) => utf16(`\ufeff${crlf(text)}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 without a mark": utf16,
  "blank lines": (text) => encodeExact(`\n${text.replaceAll("\n", "\n \n")}`),
  "no final newline": (text) => encodeExact(text.trimEnd()),
};

for (const [way, save] of Object.entries(WAYS_TO_SAVE)) {
  Deno.test(`output saved with ${way} reads the same`, async () => {
    for (const name of ["v1.txt", "v2.txt", "short-coloured.txt"]) {
      const saved = save(decodeExact(recorded(name)));
      assertEquals(await parse(saved), await parse(recorded(name)));
      assertEquals(await parse(cut(saved, [1])), await parse(recorded(name)));
    }
  });
}

Deno.test("every recorded form tells the same story", async () => {
  const story = async (name) => {
    const { head, upstream, counts, entries } = await statusFromPorcelain(recorded(name));
    const names = entries.map((entry) => JSON.stringify(pick(entry, "xy", "path", "from")));
    return { branch: head.branch, upstream, counts, names: names.sort() };
  };
  const expected = await story("v2.nul");
  assertEquals(expected.upstream, comparison("origin/main", "ahead", 2, 0));
  assertEquals(expected.counts, {
    staged: 1,
    unstaged: 2,
    untracked: 5,
    conflicted: 7,
    ignored: 1,
  });
  for (const name of ["v2.txt", "v1.nul", "v1.txt", "short-coloured.txt"]) {
    assertEquals(await story(name), expected);
  }
});

Deno.test("every ## header that git has printed", async () => {
  for (
    const [line, branch, headState, upstream] of [
      ["main", "main", "branch", null],
      ["v1.2...o/v1.2", "v1.2", "branch", comparison("o/v1.2", "even", 0, 0)],
      ["a...o/a [ahead 1]", "a", "branch", comparison("o/a", "ahead", 1, 0)],
      ["a...o/a [behind 2]", "a", "branch", comparison("o/a", "behind", 0, 2)],
      ["a...o/a [ahead 1, behind 2]", "a", "branch", comparison("o/a", "diverged", 1, 2)],
      ["a...o/a [gone]", "a", "branch", comparison("o/a", "gone")],
      ["a...o/a [different]", "a", "branch", comparison("o/a", "unknown")],
      ["No commits yet on a", "a", "unborn", null],
      ["No commits yet on a...o/a [gone]", "a", "unborn", comparison("o/a", "unknown")],
      ["Initial commit on a", "a", "unborn", null],
      ["HEAD (no branch)", null, "detached", null],
    ]
  ) {
    assertEquals(
      pick(await report(`## ${line}\n`), "head", "headState", "upstream"),
      { head: { branch, commit: null }, headState, upstream },
    );
  }
});

Deno.test("empty input is a clean tree on no known branch", async () => {
  assertEquals(
    pick(await report(""), "clean", "counts", "headState"),
    { clean: true, counts: counts(), headState: "unknown" },
  );
});

Deno.test("ambiguous input is refused with its cause", async () => {
  await assertMalformed("M a.txt\n M b.txt\n", 0, /lost its leading space/);
  await assertMalformed(recorded("long.txt"), 0, /long format/);
  await assertMalformed("fatal: not a git repository\n", 0, /a message from git/);
  await assertMalformed("    M a.txt\n", 0, /indented/);
  await assertMalformed("## a...o/a [voraus 1]\n", 0, /translates/);
  await assertMalformed(utf16("\ufeff?? a\n").subarray(0, -1), 11, /UTF-16/);
});

Deno.test("long lines that invite backtracking come to an end", async () => {
  for (const part of [" -> ", '"', "\\", "...", " [", "\x1b[", "\x1b[;", " ", "\x1b[m"]) {
    for (const start of ["R  ", 'R  "', "## ", "# ", ""]) {
      for (const end of ["\n", "\0"]) {
        const text = `${start}${part.repeat(200_000)}${end}`;
        const result = await parse(text).catch((error) => error);
        assert(Array.isArray(result) || result.code === "malformed-input", `${result}`);
      }
    }
  }
});

Deno.test("text is read too, and chunks that are not bytes are refused", async () => {
  assertEquals(await statusFromPorcelain(" M é\n"), await report(" M é\n"));
  for (const source of [[" M a", "?? b"], [32, 77, 32, 97]]) {
    assertEquals(await statusFromPorcelain(source).catch(({ code }) => code), "usage");
  }
});
