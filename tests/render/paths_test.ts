import { assertEquals, test } from "../support/test.ts";

test("paths are relative to the current directory, each once", async (box) => {
  await box.sh(
    `repository; git rm -q --cached a.txt; rm b.txt; put x 'src/sp ace' $'src/new\\nline'`,
  );
  const paths = (args) => box.text(`--format=paths ${args}`, { cwd: "src" });
  assertEquals(await paths(""), '../a.txt\n../b.txt\n"new\\nline"\nsp ace\n');
  assertEquals(await paths("-z --existing"), "../a.txt\0new\nline\0sp ace\0");
  assertEquals(await paths("--only=conflicted"), "");
});

test("count is the number of entries", async (box) => {
  await box.sh("repository");
  assertEquals(await box.text("--format=count"), "0\n");
  await box.sh("dirty; echo again >>a.txt");
  assertEquals(await box.text("--format=count"), "3\n");
  assertEquals(await box.text("--format=count --only=unstaged"), "2\n");
});
