import { VERSION } from "../../src/cli/version.ts";
import { CHECKOUT } from "../support/environment.ts";
import { assert, assertEquals } from "../support/test.ts";

/** A folder imports only from those before it. */
const ORDER = "base porcelain git history status branches listing scan prompt render cli".split(
  " ",
);

function sources(folder: string): [path: string, text: string][] {
  return [...Deno.readDirSync(`${CHECKOUT}/${folder}`)].flatMap(({ name, isDirectory }) => {
    const path = `${folder}/${name}`;
    return isDirectory ? sources(path) : [[path, Deno.readTextFileSync(`${CHECKOUT}/${path}`)]];
  });
}

const manifest = JSON.parse(Deno.readTextFileSync(`${CHECKOUT}/deno.json`));

Deno.test("imports run one way", () => {
  const rank = (path) => ORDER.indexOf(path.split("/")[1]);
  for (const [path, text] of sources("src").filter(([path]) => path.split("/").length > 2)) {
    for (const [, specifier] of text.matchAll(/(?:from |import\()"(\.[^"]+)"/g)) {
      const target = new URL(specifier, `file:///${path}`).pathname.slice(1);
      assert(rank(target) >= 0 && rank(target) <= rank(path), `${path} imports ${target}`);
    }
  }
});

Deno.test("one file starts processes", () => {
  const starters = sources("src").filter(([, text]) => text.includes("Deno.Command"));
  assertEquals(starters.map(([path]) => path), ["src/git/spawn.ts"]);
});

Deno.test("deno.json has the versions that the sources have", () => {
  assertEquals(manifest.version, VERSION);
  const used = [...sources("src"), ...sources("tests/support")]
    .flatMap(([, text]) => text.match(/jsr:@std\/\w+@[\d.]+/g) ?? []);
  assertEquals([...new Set(used)].sort(), Object.values(manifest.imports));
});
