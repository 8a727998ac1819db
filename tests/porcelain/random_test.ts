// The parser on thousands of inputs, which takes too long for tests/unit.
import fc from "npm:fast-check@4.11.1";
import { baseSeed } from "../../fixtures/random.ts";
import { GitgaugeError, statusFromPorcelain } from "../../mod.ts";
import { decodeExact, encodeExact, exactName, exactPath } from "../../src/base/names.ts";
import { v1Code, v1Record, v2Record } from "../../src/porcelain/write.ts";
import { cut, parse, recorded } from "../support/porcelain.ts";
import { assert, assertEquals } from "../support/test.ts";

const FIELDS = `N... 100644 100644 100644 ${"a".repeat(40)} ${"b".repeat(40)}`;
const SEEDED = { seed: baseSeed(), numRuns: 300 };
const sizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 });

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

Deno.test("damaged input gives records or a typed error, and nothing else", async () => {
  const edit = fc.tuple(fc.nat(), fc.nat(30), fc.uint8Array({ maxLength: 4 }));
  const damaged = fc.tuple(
    fc.constantFrom("v1.txt", "v1.nul", "v2.txt", "v2.nul", "short-coloured.txt").map(recorded),
    fc.array(edit, { minLength: 1, maxLength: 4 }),
  ).map(([bytes, edits]) =>
    Uint8Array.from(edits.reduce(
      (list, [at, length, added]) => list.toSpliced(at % list.length, length, ...added),
      [...bytes],
    ))
  );
  await fc.assert(
    fc.asyncProperty(fc.oneof(damaged, fc.uint8Array()), async (bytes) => {
      const result = await statusFromPorcelain(bytes).catch((error) => error);
      if (result instanceof Error) {
        assert(result instanceof GitgaugeError && result.code === "malformed-input", result.stack);
        assert(result.offset >= 0);
      } else assert(result.entries.every((entry) => entry.path && entry.path.isWellFormed()));
    }),
    { seed: baseSeed(), numRuns: 10_000 },
  );
});
