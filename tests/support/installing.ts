// What the tests of installing and releasing share.
import { CHECKOUT, usersEnvironment } from "./environment.ts";
import { assertEquals, assertMatch, probe } from "./test.ts";

export const DENORT = [
  "DENORT_BIN, or a compiled GITGAUGE_EXECUTABLE to show that denort can be had",
  Deno.env.has("DENORT_BIN") || /^[^#]/.test(probe('head -c 2 "$GITGAUGE_EXECUTABLE"')),
];

export async function assertWorks(box, command: string[]) {
  await box.sh("[ -d .git ] || { repository; publish; diverge 1 0; put x a.txt; }");
  // A project's own configuration is none of gitgauge's business.
  await box.sh(`echo '{ broken' >../package.json; echo '{ broken' >../deno.json`);
  const ask = async (...args) => {
    const { code, stdout, stderr } = await box.run([...command, ...args]);
    assertEquals([code, stderr], [0, ""]);
    return stdout;
  };
  assertEquals(await ask("status", "-s"), " M a.txt\n");
  assertMatch(await ask("branch-status"), /\* main +↑1 +↑1 /);
  assertEquals(await ask("ls-with-status"), " M a.txt\n   b.txt\n   src\n");
  const script = `${await ask("init", "bash")}\ngitgauge_update; echo "$GITGAUGE_PROMPT"`;
  assertEquals(await box.sh(script, { env: { GITGAUGE_WAIT_MS: "60000" } }), "main ↑1 !1\n");
}

/** A clone of the files as they are now, committed or not. */
export async function cloneFromUrl(box) {
  await box.sh(`mkdir ../origin; cd '${CHECKOUT}'
    tar -c task deno.json mod.ts LICENSE *.md docs scripts src stand-ins | tar -xC "$SANDBOX/origin"
    cd "$SANDBOX/origin"; git init -q; commit; git clone -q "file://$PWD" '../a clone'`);
}

export function tryTask(box, args: string[], env = {}) {
  const own = usersEnvironment();
  const map = own.GITGAUGE_IMPORT_MAP?.replace(CHECKOUT, `${box.path}/a clone`) ?? "";
  return box.run([`${box.path}/a clone/task`, ...args], {
    env: { ...own, DENO: Deno.execPath(), GITGAUGE_IMPORT_MAP: map, ...env },
  });
}

export async function task(box, args: string[], env = {}) {
  const result = await tryTask(box, args, env);
  assertEquals(result.code, 0, result.stderr);
  return result;
}

/** In the repository that `assertWorks` made. */
export async function assertGitFindsIt(box, prefix: string) {
  const env = { PATH: `${prefix}/bin:${box.env.PATH}` };
  const git = (...args) => box.run(["git", ...args], { env });
  assertEquals((await git("-C", "src", "gauge", "status", "-s")).stdout, " M ../a.txt\n");
  assertEquals((await git("gauge", "status", "--check")).code, 1);
  assertMatch((await git("gauge", "-h")).stdout, /branch-status/);
  const { stdout, stderr } = await git("gauge", "--help");
  assertMatch(stdout, /^GITGAUGE\(1\)[^]*git gauge/, stderr);
}
