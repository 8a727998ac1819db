import { Terminal } from "../support/terminal.ts";
import { assert, assertEquals, assertMatch, comparison, test } from "../support/test.ts";

const MOVED_REMOTE = `repository; publish; diverge 0 1
  git update-ref refs/remotes/origin/main HEAD`;

for (const command of ["status", "branch-status", "scan"]) {
  test(`${command} learns of a moved remote with --fetch, and only then`, async (box) => {
    await box.sh(MOVED_REMOTE);
    const ask = async (flag) => {
      const report = await box.json(`${command} ${flag}`);
      const row = (report.branches ?? report.repositories)?.[0] ?? report;
      return [row.upstream, (row.fetchedAt ?? report.fetchedAt ?? null) !== null];
    };
    assertEquals(await ask(""), [comparison("origin/main", "even", 0, 0), false]);
    assertEquals(await ask("--fetch"), [comparison("origin/main", "behind", 0, 1), true]);
  });
}

test("--fetch fails clearly when the remote is unreachable", async (box) => {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  listener.close();
  await box.sh(
    `repository; publish; git remote set-url origin git://127.0.0.1:${listener.addr.port}/x`,
  );
  await box.fails(4, /git fetch failed: .*127\.0\.0\.1/, "--check --fetch");
  await box.sh("git remote set-url origin ../missing");
  await box.fails(4, /git fetch failed: .*missing/, "branch-status --fetch");
});

test("--fetch asks for no password, even on a terminal", async (box) => {
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response("", { status: 401, headers: { "WWW-Authenticate": 'Basic realm="x"' } }),
  );
  await box.sh(`repository; git remote add origin http://127.0.0.1:${server.addr.port}/x.git`);
  const fetch = (prefix) => Terminal.show(box, `${prefix} gitgauge --fetch; echo code $?`, 200);
  assertMatch(await fetch(""), /^gitgauge: git fetch failed: could not read Username.*\ncode 4$/);
  await box.program("asking-ssh", "read password </dev/tty");
  await box.sh("git remote set-url origin nowhere:x.git");
  assertMatch(await fetch("GIT_SSH=asking-ssh"), /^gitgauge: git fetch failed: [^]*\ncode 4$/);
}, ["tmux", ["git's HTTP helper", hasHttpHelper()]]);

function hasHttpHelper() {
  const args = ["-c", 'test -x "$(git --exec-path)/git-remote-http"'];
  return new Deno.Command("sh", { args }).outputSync().success;
}

test("--fetch gives up on a remote that never answers", async (box) => {
  using silent = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  await box.sh(`repository; git remote add origin git://127.0.0.1:${silent.addr.port}/x`);
  await box.fails(4, /did not answer for 30 seconds/, "--fetch");
  assert(!await box.exists("repo/.git/refs/remotes/origin"));
});
