// `gitgauge watch` and watchStatus(), with inotify and with Deno's own watcher.
import { TextLineStream } from "jsr:@std/streams@1.1.2/text-line-stream";
import { status, watchStatus } from "../../mod.ts";
import { CHECKOUT, DENO_RUN } from "../support/environment.ts";
import { untilNoProcess } from "../support/faults.ts";
import { GITGAUGE, resultOf } from "../support/sandbox.ts";
import { INOTIFY } from "../support/systems.ts";
import { Terminal } from "../support/terminal.ts";
import {
  assert,
  assertEquals,
  assertMatch,
  assertRejects,
  eventually,
  test,
} from "../support/test.ts";

const NARROW = [...DENO_RUN, "--allow-run=git", "--allow-read", "--allow-env"];
const COMMANDS = { "inotify": GITGAUGE, "Deno.watchFs": [...NARROW, `${CHECKOUT}/src/main.ts`] };

function startWatch(box, command, ...args) {
  const child = box.spawn([...command, "watch", "--json", ...args]);
  const [reports, errors] = [[], []];
  const collect = async (stream, keep) => {
    for await (
      const line of stream.pipeThrough(new TextDecoderStream()).pipeThrough(new TextLineStream())
    ) keep(line);
  };
  const ended = Promise.all([
    child.status,
    collect(child.stdout, (line) => reports.push(JSON.parse(line))),
    collect(child.stderr, (line) => errors.push(line)),
  ]).then(([{ code }]) => code);
  return {
    pid: child.pid,
    reports,
    errors,
    ended,
    async untilTrue() {
      const expected = JSON.stringify(await box.json(["status", ...args]));
      await eventually(
        `the last report is ${expected}`,
        () => JSON.stringify(reports.at(-1)) === expected,
      );
    },
    async [Symbol.asyncDispose]() {
      try {
        child.kill();
      } catch {
        // It has ended.
      }
      await ended;
    },
  };
}

for (const [watcher, command] of Object.entries(COMMANDS)) {
  test(`${watcher}: each change is reported, and nothing else`, async (box) => {
    await box.sh("repository; publish; put '*.log' .git/info/exclude");
    await using watch = startWatch(box, command);
    for (
      const script of [
        ":",
        "put x a.txt",
        "touch b.txt x.log",
        "git add a.txt",
        "git commit -qm c",
        "git push -q",
        "put x new/deep/file",
        "git switch -qc topic",
        "put new ../home/.config/git/ignore",
      ]
    ) {
      await box.sh(script);
      await watch.untilTrue();
    }
    const texts = watch.reports.map((report) => JSON.stringify(report));
    assertEquals([texts.filter((text, at) => text === texts[at - 1]), watch.errors], [[], []]);
  });

  test(`${watcher}: a burst gives few reports, and the last is true`, async (box) => {
    await box.sh("repository");
    await using watch = startWatch(box, command, "-uall");
    await watch.untilTrue();
    await box.sh("mkdir many; seq -f many/%g 5000 | xargs touch");
    await watch.untilTrue();
    assert(watch.reports.length < 50, `${watch.reports.length}`);
  });

  test(`${watcher}: it takes the options of status`, async (box) => {
    await box.sh("repository; put build .gitignore; mkdir build");
    for (const args of [["--only=staged"], ["--ignored"], ["--lines"], ["--", "src"]]) {
      await using watch = startWatch(box, command, ...args);
      await watch.untilTrue();
      await box.sh("echo x >>src/c.txt; git add src; echo x >>a.txt; put x build/$RANDOM");
      await watch.untilTrue();
    }
  });

  test(`${watcher}: it outlasts a failure of git, but not the repository`, async (box) => {
    await box.sh("repository ..; repository");
    await using watch = startWatch(box, command);
    await watch.untilTrue();
    await box.sh("cp .git/index ../index; echo junk >.git/index");
    await eventually("it complains", () => watch.errors.length);
    assertMatch(watch.errors[0], /^gitgauge: git .*index/);
    await box.sh("mv ../index .git/index; put x new");
    await watch.untilTrue();
    await box.sh("rm -rf .git");
    assertEquals(await watch.ended, 3);
  });
}

test("it outlasts its own directory, and its pathspecs keep their meaning", async (box) => {
  await box.sh("repository; git switch -qc topic; put x d/file; commit");
  const child = box.spawn([
    "sh",
    "-c",
    "cd d; exec gitgauge watch --json -- ../a.txt >$SANDBOX/out",
  ]);
  const untilLast = (pattern) =>
    eventually(
      `a report has ${pattern}`,
      async () => pattern.test(await box.sh("tail -1 ../out || :")),
    );
  await untilLast(/"topic"/);
  await box.sh("git switch -q main");
  await untilLast(/"main"/);
  await box.sh("put x b.txt a.txt");
  await untilLast(/^(?!.*b\.txt).*a\.txt/);
  child.kill();
  assertEquals((await resultOf(child)).stderr, "gitgauge: stopped by SIGTERM\n");
});

test("a hang-up that was ignored stays ignored", async (box) => {
  await box.sh("repository");
  await using watch = startWatch(box, ["nohup", ...GITGAUGE]);
  await watch.untilTrue();
  Deno.kill(watch.pid, "SIGHUP");
  await box.sh("put x new");
  await watch.untilTrue();
  assertEquals(watch.errors, []);
});

test("Deno.watchFs takes no watch for an ignored tree", async (box) => {
  await box.sh(
    `repository; put modules .gitignore; mkdir -p modules/{1..200}; ln -s .. modules/up`,
  );
  await using watch = startWatch(box, COMMANDS["Deno.watchFs"]);
  await watch.untilTrue();
  const watches = Number(await box.sh(`cat /proc/${watch.pid}/fdinfo/* | grep -c ^inotify`));
  assert(watches <= 10, `${watches}`);
}, [INOTIFY]);

for (const [key, code] of [["q", 0], ["C-c", 130]]) {
  test(`on a terminal, ${key} quits quietly and keys are echoed again`, async (box) => {
    await box.sh("repository; touch {1..150}.new");
    const script =
      'trap : INT; gitgauge watch --long; echo "code $?"; stty -a | grep -o " -*echo "; read';
    await using terminal = await Terminal.open(box, ["bash", "-c", script]);
    await terminal.waitFor(/99\.new/);
    await terminal.press(key);
    assertEquals(await terminal.waitFor(/echo$/), `code ${code}\n echo`);
  }, ["tmux"]);
}

test("watch ends with 0 when its reader has left", async (box) => {
  await box.sh("repository");
  assertMatch(await box.sh("set -o pipefail; gitgauge watch --json | head -n 1"), /"clean":true/);
  await untilNoProcess(box);
});

test("for people it redraws in place, and gives the screen back", async (box) => {
  await box.sh("repository");
  await using terminal = await Terminal.open(box, ["bash", "--norc"]);
  await terminal.enter("echo before; gitgauge watch");
  await terminal.waitFor(/Clean/);
  await box.sh("put x new");
  assert(!(await terminal.waitFor(/new$/)).includes("Clean"));
  const long = `${"long-".repeat(30)}end`;
  await box.sh(`git checkout -qb ${long}`);
  await eventually(
    "the whole name is shown",
    async () => (await terminal.screen()).replaceAll("\n", "").includes(long),
  );
  await terminal.press("C-c");
  await terminal.waitFor(/^before$/m);
}, ["tmux"]);

test("a repository that is put in the place of the watched one is read", async (box) => {
  await box.sh("repository");
  const reports = watchStatus({ cwd: box.repo });
  assertEquals((await reports.next()).value.clean, true);
  await box.sh("cd ..; git clone -q repo new; put x new/file; mv repo old; mv new repo");
  assertEquals((await reports.next()).value, await status({ cwd: box.repo }));
  await reports.return();
});

test("a slow consumer gets the newest report, and an abort ends the loop", async (box) => {
  await box.sh("repository");
  const stop = new AbortController();
  const reports = watchStatus({ cwd: box.repo, signal: stop.signal });
  assertEquals((await reports.next()).value.clean, true);
  await box.sh("for n in 1 2 3; do put x $n; sleep 0.1; done");
  assertEquals((await reports.next()).value, await status({ cwd: box.repo }));
  const waiting = reports.next();
  stop.abort();
  assertEquals((await assertRejects(() => waiting)).code, "aborted");
});

for (const flags of [["--allow-run=git", "--allow-read"], ["--allow-all"]]) {
  test(`leaving the loop lets a script end, under ${flags.join(" ")}`, async (box) => {
    await box.sh("repository; cat >../script.ts", {
      input: `import { watchStatus } from "${CHECKOUT}/mod.ts";
        for await (const { clean } of watchStatus()) {
          console.log(String(clean));
          if (!clean) break;
          await new Deno.Command("git", { args: ["rm", "-q", "a.txt"] }).output();
        }`,
    });
    const { code, stdout, stderr } = await resultOf(
      box.spawn([...DENO_RUN, ...flags, "../script.ts"]),
    );
    assertEquals([code, stdout, stderr], [0, "true\nfalse\n", ""]);
    await untilNoProcess(box);
  });
}
