import { assertEquals } from "jsr:@std/assert@1.0.19";
import { statusFromPorcelain } from "../../mod.ts";
import { decodeExact } from "../../src/base/names.ts";
import { indentedJsonPrinter, jsonPrinter } from "../../src/render/data/json.ts";
import { ndjsonPrinter } from "../../src/render/data/ndjson.ts";
import { xmlPrinter } from "../../src/render/data/xml.ts";
import { printAll } from "../../src/render/printer.ts";
import { humanPrinter } from "../../src/render/status/for_people.ts";
import { pathsPrinter } from "../../src/render/status/paths.ts";
import { v1Printer, v2Printer } from "../../src/render/status/porcelain.ts";
import { assignments } from "../../src/render/status/variables.ts";
import { parseGitColour } from "../../src/render/text/git_colour.ts";
import { fold, grid, shorten, table } from "../../src/render/text/layout.ts";
import { NO_PAINT, printableName } from "../../src/render/text/style.ts";
import { recorded } from "../support/porcelain.ts";

const PIPE = { paint: NO_PAINT, columns: null, rows: null, hasLinks: false, now: 0 };

function printed(printer, { entries, ...summary }) {
  return printAll(printer, entries, summary)
    .map((chunk) => typeof chunk === "string" ? chunk : decodeExact(chunk)).join("");
}

for (const name of ["v1.txt", "v1.nul", "v2.txt", "v2.nul"]) {
  Deno.test(`the report of v2.nul is printed as git printed ${name}`, async () => {
    const options = { nulEnded: name.endsWith("nul"), quotePath: true, prefix: "" };
    const printer = name.startsWith("v1") ? v1Printer : v2Printer;
    const report = await statusFromPorcelain(recorded("v2.nul"));
    assertEquals(
      printed(printer({ ...options, branch: true, showStash: true }), report),
      decodeExact(recorded(name)),
    );
  });
}

Deno.test("JSON is the report, for no batch, one, or several", () => {
  for (const length of [0, 1, 4500]) {
    const report = { clean: false, entries: Array.from({ length }, (_, at) => ({ at })) };
    for (const printer of [jsonPrinter, indentedJsonPrinter]) {
      assertEquals(JSON.parse(printed(printer("entries"), report)), report);
    }
  }
});

Deno.test("ndjson keeps an item's own type, and ends with the summary", () => {
  assertEquals(
    printed(ndjsonPrinter(), { entries: [{ a: 1 }, { type: "file" }], b: 2 }),
    '{"type":"entry","a":1}\n{"type":"file"}\n{"type":"summary","b":2}\n',
  );
});

Deno.test("XML leaves out null, and gives the bytes of what it cannot hold", () => {
  const report = { entries: [{ path: "<\x01" }], root: null, warnings: ["a&b"] };
  assertEquals(printed(xmlPrinter("status", "entries"), report).split("\n").slice(1), [
    "<status>",
    "  <warnings>",
    "    <warning>a&#38;b</warning>",
    "  </warnings>",
    "  <entries>",
    '    <entry path="&#60;\ufffd" pathBase64="PAE="/>',
    "  </entries>",
    "</status>",
    "",
  ]);
});

Deno.test("the view for people has a section for each side, with paths from the prefix", async () => {
  const report = await statusFromPorcelain("## main\nRM a -> src/b\nUU c\n?? src/d\n");
  assertEquals(printed(humanPrinter(PIPE, { prefix: "src/" }), report).split("\n\n"), [
    "main: no upstream",
    "Conflicts (1)\n  both modified    ../c",
    "Staged (1)\n  renamed   ../a → b",
    "Unstaged (1)\n  modified  b",
    "Untracked (1)\n  d\n",
  ]);
});

Deno.test("a long section is cut to fit the screen", async () => {
  const report = await statusFromPorcelain(
    [..."abcdefghij"].map((name) => `?? ${name}\n`).join(""),
  );
  const printer = humanPrinter({ ...PIPE, columns: 80, rows: 8 }, { prefix: "", fitsScreen: true });
  assertEquals(
    printed(printer, report),
    "\nUntracked (10)\n  a\n  b\n  c\n  … and 7 more; --long lists them all\n",
  );
});

Deno.test("a path is listed once, and quoted only if a line cannot carry it", async () => {
  const report = await statusFromPorcelain("D  a\0?? a\0?? b c\0?? d\ne\0");
  const printer = pathsPrinter({ prefix: "", nulEnded: false, keep: () => true });
  assertEquals(printed(printer, report), 'a\nb c\n"d\\ne"\n');
});

Deno.test("assignments clear every variable, and set those with a value", () => {
  const variables = { A: 0, B: null };
  assertEquals(assignments(variables, "sh", true), "unset A B;\nexport A=0;\n");
  assertEquals(
    assignments(variables, "fish", false),
    "set -eg A;\nset -eg B;\nset -g A 0;\ntrue;\n",
  );
  assertEquals(assignments(variables, "nu", false), '{"A":"0","B":""}\n');
});

Deno.test("layout counts cells: two for a wide character, and none for colour", () => {
  assertEquals(table([["日本", "", "a"], ["\x1b[1mx\x1b[0m", "", "b"]]), [
    "日本  a",
    "\x1b[1mx\x1b[0m     b",
  ]);
  assertEquals(shorten("日本語の名前", 7), "日…名前");
  assertEquals(fold("a日本", 4), ["a日", "本"]);
  assertEquals(grid(["a", "bb", "c", "d", "e"], 9), ["a   c  e", "bb  d"]);
});

Deno.test("a name cannot control the terminal", () => {
  assertEquals(["é b", "\x1b[2J", " a", "\udce9"].map(printableName), [
    "é b",
    '"\\033[2J"',
    '" a"',
    '"\\351"',
  ]);
});

Deno.test("colours are read as git spells them", () => {
  assertEquals(parseGitColour(["bold", "noul", "red", "#102030"]), {
    ansi: "1;24;31;48;2;16;32;48",
    tmux: "bold,nounderscore,fg=red,bg=#102030",
  });
  assertEquals(parseGitColour(["red", "blue", "green"]), { wrong: "green" });
});
