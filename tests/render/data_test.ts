import { ODD_NAMES } from "../../fixtures/names.ts";
import { quotePosix } from "../../src/base/shell_quote.ts";
import { RAW_NAMES } from "../support/systems.ts";
import { assertEquals, test } from "../support/test.ts";

const LISTS = {
  "status": ["entries", "entry"],
  "branch-status": ["branches", "branch"],
  "ls -l": ["entries", "entry"],
  "scan": ["repositories", "repository"],
};

test("XML is well-formed for every command, and keeps every name", async (box) => {
  const names = [...ODD_NAMES, "]]>", "&amp;", "\uffff", "\x85"];
  const byte = RAW_NAMES.isHere ? "$'\\xe9'" : "";
  await box.sh(`repository; put x ${names.map(quotePosix).join(" ")} ${byte}
    git checkout -q -b '<a>&"'${byte}; repository $'sub\\x01<'`);
  const xpath = async (input, path) =>
    (await box.sh(`xmllint --xpath ${quotePosix(path)} -`, { input })).replace(/\n$/, "");
  for (const [command, [list, item]] of Object.entries(LISTS)) {
    const xml = await box.text(`${command} --format=xml`);
    const expected = (await box.json(command))[list];
    assertEquals(await xpath(xml, `count(/*/${list}/${item})`), `${expected.length}`);
  }
  const xml = await box.text("status --format=xml");
  for (const [index, { path, pathBase64 }] of (await box.json("status")).entries.entries()) {
    const read = (name) => xpath(xml, `string(//entry[${index + 1}]/@${name})`);
    const bytes = await read("pathBase64");
    if (bytes) assertEquals(bytes, pathBase64 ?? new TextEncoder().encode(path).toBase64());
    else assertEquals(await read("path"), path);
  }
}, ["xmllint"]);

test("ndjson is the list, then a summary, for every command", async (box) => {
  await box.sh("repository; dirty");
  for (const [command, [list]] of Object.entries(LISTS)) {
    const { [list]: items, ...summary } = await box.json(command);
    const lines = (await box.text(`${command} --format=ndjson`)).trimEnd().split("\n");
    assertEquals(lines.map((line) => JSON.parse(line)), [
      ...items.map((item) => ({ type: "entry", ...item })),
      { type: "summary", ...summary },
    ]);
  }
});
