// What must hold on every system. These tests need only Deno and git.
import { TextLineStream } from "jsr:@std/streams@1.1.2/text-line-stream";
import { assert, assertEquals, assertMatch } from "jsr:@std/assert@1.0.19";
import { DENO_RUN, GITGAUGE, MOD, portableTest } from "../support/portable.ts";
import { INOTIFY, linuxOnly, WINDOWS } from "../support/systems.ts";

const codes = ({ entries }) => entries.map(({ xy, path }) => `${xy} ${path}`);
const linesOf = (child) =>
  child.stdout.pipeThrough(new TextDecoderStream()).pipeThrough(new TextLineStream()).values();

portableTest("status agrees with git, with names outside ASCII and CRLF", async (box) => {
  await box.git("config core.autocrlf true");
  for (const name of ["日本語 😀.txt", "café/é.txt"]) box.write(name, "x\r\n");
  box.write("a.txt", "a.txt\r\nmore\r\n");
  box.write("b.txt", "lf\n");
  await box.git("mv src/c.txt src/ç.txt");
  const flags = "status --porcelain=v2 -b -z";
  assertEquals(await box.text(flags), await box.git(flags));
  const report = await box.json("status --lines");
  assertEquals([report.complete, report.root, report.entries[0].lines.unstaged], [true, box.repo, {
    added: 1,
    deleted: 0,
  }]);
  assertMatch(await box.text("status"), /日本語 😀\.txt/);
  assertEquals((await box.run([...GITGAUGE, "--check"])).code, 1);
  assertEquals(await box.text("prompt"), "main +1 !2 ?2\n");
  assertEquals(codes(await box.json("ls café")), ["?? café/é.txt"]);
});

portableTest("branch-status finds a squash, and scan what is unpushed", async (box) => {
  await box.git("checkout -qb topic");
  box.write("new", "x\n");
  await box.commit();
  await box.git("checkout -q main");
  await box.git("merge -q --squash topic");
  await box.commit();
  assertEquals(await box.text("branch-status --deletable --format=names"), "topic\n");
  await box.git("worktree add -q ../linked topic");
  assertEquals(await box.text("branch-status --deletable --format=names"), "");
  const { repositories } = await box.json("scan ..");
  assertEquals(repositories.map(({ path, needs, error }) => [path, needs, error]), [
    ["../linked", ["unpushed"], null],
    ["../repo", ["unpushed"], null],
  ]);
});

portableTest("an operation is described", async (box) => {
  for (const branch of ["-b topic", "main"]) {
    await box.git(`checkout -q ${branch}`);
    box.write("a.txt", branch);
    await box.commit();
  }
  await box.run(["git", "merge", "topic"]);
  const { kind, reason, theirs } = (await box.json("status")).operation;
  assertEquals([kind, reason, theirs], ["merge", "conflict", "topic"]);
  assertEquals((await box.run([...GITGAUGE, "--check=markers"])).code, 1);
});

portableTest("ls gives details and trees, and saved output is read with CRLF", async (box) => {
  box.write("src/c.txt", "12345");
  assertMatch(await box.text("ls -l src"), /^-rw.* 5 .* M c\.txt\n$/);
  assertMatch(await box.text("ls --tree"), /src\n.* c\.txt\n$/);
  const saved = (await box.git("status --porcelain=v2")).replaceAll("\n", "\r\n");
  const child = box.spawn([...GITGAUGE, "--stdin", "--json"], { stdin: "piped" });
  await new Blob([saved]).stream().pipeTo(child.stdin);
  const { stdout } = await child.output();
  assertEquals(codes(JSON.parse(new TextDecoder().decode(stdout))), [".M src/c.txt"]);
});

portableTest("init and completion print a script for each shell", async (box) => {
  assertMatch(await box.text("init bash"), /gitgauge_update/);
  assertMatch(await box.text("completion nu"), /extern gitgauge/);
  assertMatch(await box.text("prompt --variables"), /^GITGAUGE_BRANCH=main$/m);
});

portableTest("ls keeps the marks where the disk spells a name in another case", async (box) => {
  await box.git("config core.ignoreCase true");
  for (const [from, to] of [["a.txt", "A.txt"], ["src", "Src"]]) {
    // In two steps, because Wine takes a change of case alone for no change.
    Deno.renameSync(`${box.repo}/${from}`, `${box.repo}/moving`);
    Deno.renameSync(`${box.repo}/moving`, `${box.repo}/${to}`);
  }
  box.write("A.txt", "changed");
  box.write("Src/c.txt", "changed");
  // On a disk that tells the cases apart, git calls these deleted.
  const [[a], [c]] = (await box.git("status --porcelain=v2")).matchAll(/\.[MD]/g);
  assertEquals(codes(await box.json("ls -d A.txt Src")), [`${a} A.txt`, `${c} Src`]);
  assertEquals(codes(await box.json("ls Src")), [`${c} Src/c.txt`]);
  assertMatch(await box.text("ls"), /^ [MD] A\.txt$/m);
  Deno.removeSync(`${box.repo}/Src/c.txt`);
  assertEquals(codes(await box.json("ls --deleted")), [`${a} A.txt`, ".D Src", "null b.txt"]);
});

portableTest("the library works under its narrow permissions", async (box) => {
  box.write(
    "../script.ts",
    `import * as gauge from "${MOD}";
    const found = [(await gauge.branchStatus()).branches, (await gauge.lsWithStatus()).entries, (await gauge.scan()).repositories];
    console.log(found.map(({ length }) => length).join());
    for await (const { clean } of gauge.watchStatus()) {
      console.log(String(clean));
      if (!clean) break;
      await new Deno.Command("git", { args: ["rm", "-q", "a.txt"] }).output();
    }`,
  );
  const { stdout, stderr } = await box.run([
    ...DENO_RUN,
    "--allow-run=git",
    "--allow-read",
    "../script.ts",
  ]);
  assertEquals([stdout, stderr], ["1,3,1\ntrue\nfalse\n", ""]);
});

portableTest("watch reports a change", async (box) => {
  await using child = box.spawn([...GITGAUGE, "watch", "--json"], { stderr: "null" });
  const lines = linesOf(child);
  assertEquals(JSON.parse((await lines.next()).value).clean, true);
  box.write("deep/é.txt", "x");
  assertEquals(codes(JSON.parse((await lines.next()).value)), ["?? deep/"]);
  await lines.return();
});

for (const way of ["the command", "the library"]) {
  portableTest(`a timeout of ${way} stops a git that hangs`, async (box) => {
    // git is seen to have ended when its connection does.
    using remote = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    await box.git(`remote add origin git://127.0.0.1:${remote.addr.port}/x`);
    box.write(
      "../script.ts",
      `import { status } from "${MOD}";
      await status({ fetch: true, timeout: Number(Deno.args[0]) }).catch(({ code }) => Deno.exit(code === "timeout" ? 124 : 1));`,
    );
    const accepted = remote.accept();
    let connection;
    // On a busy emulator, the time can run out before git has connected.
    for (let timeout = 8000; !connection; timeout *= 2) {
      const ended = box.run(
        way === "the command"
          ? [...GITGAUGE, "--fetch", `--timeout=${timeout}`]
          : [...DENO_RUN, "--allow-run=git", "../script.ts", `${timeout}`],
      );
      connection = await Promise.race([accepted, ended.then(() => null)]);
      await connection?.readable.pipeTo(new WritableStream()).catch(() => {});
      assertEquals((await ended).code, 124);
    }
  });
}

portableTest("drive letters, backslashes and globs", async (box) => {
  box.write("src/c.txt", "changed");
  const native = box.repo.replaceAll("/", "\\");
  assertMatch(native, /^\w:\\/);
  for (const path of [`${native}\\src`, `${native.toLowerCase()}\\src\\`, "src\\..\\src"]) {
    assertEquals(await box.text(["-C", path, "--format=paths"]), "c.txt\n");
    assertEquals(await box.text(["ls", path]), " M c.txt\n");
  }
  assertEquals(await box.text("status -s src\\c.txt"), " M src/c.txt\n");
  assertEquals(await box.text("ls *.txt"), "   a.txt\n   b.txt\n");
  assertEquals(await box.text("ls s*\\?.TXT"), " M src/c.txt\n");
  assertEquals((await box.json("scan ..\\r*")).repositories.length, 1);
}, [WINDOWS]);

portableTest("a quoted entry of PATH is kept", async (box) => {
  const PATH = Deno.env.get("PATH").split(";").filter(Boolean).map((entry) => `"${entry}"`).join(
    ";",
  );
  assertEquals((await box.json("scan", { env: { PATH } })).repositories[0].error, null);
}, [WINDOWS]);

portableTest("~ in gitgauge.trust is the home directory", async (box) => {
  box.write(".gitattributes", "b.txt filter=f\n");
  await box.git("config filter.f.clean cat");
  await box.git(["config", "--file", box.env.GIT_CONFIG_GLOBAL, "gitgauge.trust", "~/*"]);
  const home = (path) =>
    WINDOWS.isHere ? { USERPROFILE: path, HOME: "", HOMEDRIVE: "", HOMEPATH: "" } : { HOME: path };
  assert(!(await box.text("prompt", { env: home(box.path) })).includes("not scanned"));
  assertMatch(await box.text("prompt", { env: home(`${box.repo}/src`) }), /not scanned/);
});

portableTest("a repository in /dev/shm is answered as any other", async (box) => {
  const copy = Deno.makeTempDirSync({ dir: "/dev/shm" });
  try {
    await box.git(["clone", "-q", ".", copy]);
    await box.git(["-C", copy, "bisect", "start"]);
    assertEquals((await box.json(`-C ${copy} status`)).operation.kind, "bisect");
    assertEquals((await box.json(`scan ${copy}`)).repositories[0].needs, ["operation"]);
  } finally {
    Deno.removeSync(copy, { recursive: true });
  }
}, [linuxOnly("/dev/shm")]);

portableTest("the prompt's server answers from memory, and then sees a change", async (box) => {
  await using server = box.spawn([...GITGAUGE, "serve"], { stdin: "piped", stderr: "null" });
  const [writer, lines] = [server.stdin.getWriter(), linesOf(server)];
  const trace = `${box.path}/trace`;
  const pairs = Object.entries({ ...box.env, PATH: Deno.env.get("PATH"), GIT_TRACE: trace }).map((
    pair,
  ) => pair.join("="));
  const ask = async () => {
    Deno.writeTextFileSync(trace, "");
    await writer.write(
      new TextEncoder().encode([1, 600_000, box.repo, ...pairs, "", ""].join("\0")),
    );
    return [
      /PROMPT=([^\x1f]*)/.exec((await lines.next()).value)[1],
      Deno.readTextFileSync(trace) === "",
    ];
  };
  let answer = await ask();
  for (let turn = 0; turn < 50 && !answer[1]; turn++) answer = await ask();
  assertEquals(answer, ["main ok", true]);
  box.write("new/file", "x");
  assertEquals(await ask(), ["main ?1", false]);
  assertMatch(Deno.readTextFileSync(trace), /status .*literal\)new/);
  await Promise.all([writer.close(), lines.return()]);
}, [INOTIFY]);
