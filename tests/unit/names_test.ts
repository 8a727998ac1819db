import { assertEquals } from "jsr:@std/assert@1.0.19";
import fc from "npm:fast-check@4.11.1";
import { baseSeed } from "../../fixtures/random.ts";
import {
  compareNames,
  decodeExact,
  encodeExact,
  exactName,
  nameFields,
} from "../../src/base/names.ts";

const SEEDED = { seed: baseSeed(), numRuns: 2000 };
const bytes = fc.oneof(
  fc.uint8Array(),
  fc.array(fc.constantFrom(0x61, 0x80, 0xa0, 0xbb, 0xbf, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0x90))
    .map((list) => Uint8Array.from(list)),
);

Deno.test("any bytes survive the way to a name and back, also through the public form", () => {
  fc.assert(
    fc.property(bytes, (name) => {
      const { path, pathBase64 } = nameFields("path", decodeExact(name));
      assertEquals(path, new TextDecoder("utf-8", { ignoreBOM: true }).decode(name));
      assertEquals([...encodeExact(exactName(path, pathBase64))], [...name]);
    }),
    SEEDED,
  );
});

Deno.test("names sort as their bytes do", () => {
  const name = fc.oneof(bytes, fc.string({ unit: "binary" }).map(encodeExact));
  fc.assert(
    fc.property(name, name, (a, b) => {
      const expected = a.toHex() < b.toHex() ? -1 : a.toHex() > b.toHex() ? 1 : 0;
      assertEquals(Math.sign(compareNames(decodeExact(a), decodeExact(b))), expected);
    }),
    SEEDED,
  );
});
