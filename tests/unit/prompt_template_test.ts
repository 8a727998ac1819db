import { assert, assertEquals } from "jsr:@std/assert@1.0.19";
import { Random } from "../../fixtures/random.ts";
import { fillTemplate, parseTemplate } from "../../src/render/prompt/template.ts";

const VALUES = { full: "F", odd: "[{\\", empty: "" };
const CHARACTERS = [..."a {}[]\\%$日😀"];

/** The text of a template, what it must give, and whether any part in it has something to say. */
function randomTemplate(random: Random, depth: number): [string, string, boolean] {
  const pieces = Array.from({ length: random.below(5) }, () => {
    const kind = random.below(depth ? 3 : 2);
    if (kind === 0) {
      const character = random.pick(CHARACTERS);
      const isEscaped = /[{}[\]\\]/.test(character) || random.chance(20);
      return [(isEscaped ? "\\" : "") + character, character, false];
    }
    const name = random.pick(Object.keys(VALUES));
    if (kind === 1) return [`{${name}}`, VALUES[name], name !== "empty"];
    const [text, result, speaks] = randomTemplate(random, depth - 1);
    return [`[${text}]`, speaks ? result : "", speaks];
  });
  const joined = (at: number) => pieces.map((piece) => piece[at]).join("");
  return [joined(0), joined(1), pieces.some((piece) => piece[2])];
}

Deno.test("a random template gives what it was built to give", () => {
  const random = new Random(1);
  for (let turn = 0; turn < 5000; turn++) {
    const [text, expected] = randomTemplate(random, 3);
    assertEquals(fillTemplate(parseTemplate(text), (name) => VALUES[name], String), expected, text);
  }
});

Deno.test("a template with a bracket too many is refused", () => {
  const random = new Random(2);
  for (let turn = 0; turn < 2000; turn++) {
    const [[before], [after]] = [randomTemplate(random, 2), randomTemplate(random, 2)];
    const text = before + random.pick(["[", "]", "}"]) + after;
    assert("problem" in parseTemplate(text), text);
  }
});
