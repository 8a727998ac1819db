import { fakeStatus, fingerprint, HANGING, untilHanging } from "../support/faults.ts";
import { assertFailure, GITGAUGE, resultOf } from "../support/sandbox.ts";
import { linuxOnly } from "../support/systems.ts";
import { Terminal } from "../support/terminal.ts";
import { assert, assertEquals, assertMatch, counts, test } from "../support/test.ts";

const EVERY_QUESTION = ["status", "status --check", "status --format=env", "ls -l", "prompt"]
  .concat("branch-status --base --push", "scan", "status --recurse-submodules -s --ignored");

/** Whatever happens, no process is left and the repository is as it was. */
function fault(name: string, setUp: string, body, needs = []) {
  test(name, async (box) => {
    await box.sh(setUp);
    const before = await fingerprint(box);
    await body(box);
    assertEquals(box.processes(), []);
    assertEquals(await fingerprint(box), before);
  }, needs);
}

fault(
  "no command writes in the repository, even where git would refresh the index",
  "repository; submodule lib; publish; dirty; touch -d 2001-01-01 src/c.txt lib/a.txt",
  async (box) => {
    for (const args of EVERY_QUESTION) {
      assertEquals((await box.gauge(args)).code, args.includes("--check") ? 1 : 0);
    }
  },
);

fault("git killed in mid-output", "repository", async (box) => {
  for (const output of ["", "# branch.head main\\0", "# branch.head main\\0? cut"]) {
    await fakeStatus(box, `sleep 600 & printf '${output}'; kill -KILL $$`);
    for (const args of ["status", "--json", "--check", "ls"]) {
      await box.fails(4, /git status was killed by SIGKILL/, args);
    }
  }
  await fakeStatus(box, "printf '? a\\0'; kill -KILL $$");
  const { code, stdout } = await box.gauge("--format=ndjson");
  assertEquals([code, stdout.includes("summary")], [4, false]);
});

fault("git that succeeds in silence, or with nonsense", "repository", async (box) => {
  await fakeStatus(box, "exit 0");
  await box.fails(4, /printed nothing/, "--check");
  await fakeStatus(box, 'echo Welcome; exec git "$@"');
  await box.fails(4, /offset 0/, "--check");
});

fault("git hanging", HANGING, async (box) => {
  for (const args of ["status", "--check", "ls"]) {
    await box.fails(124, /timed out after 500 ms/, `${args} --timeout=500`);
  }
  await box.program("git", "sleep 600");
  for (const args of ["branch-status", "scan", "prompt"]) {
    await box.fails(124, /timed out/, `${args} --timeout=300`);
  }
});

fault("git flooding stderr", "repository; dirty", async (box) => {
  const flood = "yes 'warning: noise' | cat -n | head -c 30000000 >&2";
  await fakeStatus(box, `${flood}; exec git "$@"`);
  const { code, stdout, stderr } = await box.gauge("--format=count");
  assertEquals([code, stdout], [0, "3\n"]);
  assert(stderr.length < 5000);
  await fakeStatus(box, `${flood}; printf '\\nfatal: the reason\\n' >&2; exit 128`);
  await box.fails(4, /^gitgauge: git status failed: the reason\n$/, "status");
});

fault("a full disk on stdout", "repository; dirty", async (box) => {
  for (const args of ["status", "--format=ndjson", "ls", "branch-status", "--help"]) {
    const result = await box.run(["sh", "-c", `gitgauge ${args} >/dev/full`]);
    assertFailure(result, 4, /cannot write the output: No space left/);
  }
}, [linuxOnly("/dev/full")]);

fault("a reader that leaves early", "repository; seq 20000 | xargs touch", async (box) => {
  for (const args of ["status", "--format=ndjson", "--json", "ls"]) {
    const script = `set -o pipefail; gitgauge ${args} | head -c 1 >/dev/null`;
    const { code, stderr } = await box.run(["bash", "-c", script]);
    assertEquals([code, stderr], [0, ""]);
  }
});

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  fault(`${signal} while git works`, HANGING, async (box) => {
    const child = box.spawn([...GITGAUGE, "--check"]);
    await untilHanging(box);
    child.kill(signal);
    const { stdout, stderr, signal: diedOf } = await resultOf(child);
    assertEquals([diedOf, stdout, stderr], [signal, "", `gitgauge: stopped by ${signal}\n`]);
  });
}

test("Ctrl-C on a terminal", async (box) => {
  await box.sh(HANGING);
  await using terminal = await Terminal.open(box, ["bash", "--norc"]);
  await terminal.enter("gitgauge");
  await untilHanging(box);
  await terminal.press("C-c");
  await terminal.waitFor(/stopped by SIGINT\n+bash-.*[#$]$/);
  await terminal.enter("echo code $?");
  await terminal.waitFor(/^code 130$/m);
  assertEquals(box.processes().filter(({ command }) => !/^\S*(?:tmux|bash) /.test(command)), []);
}, ["tmux"]);

test("the directory vanishing", async (box) => {
  for (const args of ["--check", "ls"]) {
    await box.sh("repository work");
    // Not before the repository is found: ls would rightly list a directory that had lost its .git.
    await box.program(
      "git",
      `PATH=\${PATH#*:}; case "$*" in
        *rev-parse*) git "$@"; code=$?; touch "$SANDBOX/found$ROUND"; exit $code ;;
        *"status --porcelain"*)
          until [ -e "$SANDBOX/found$ROUND" ]; do sleep 0.05; done; rm -rf "$SANDBOX/repo/work" ;;
      esac; exec git "$@"`,
    );
    const result = await box.gauge(args, { cwd: "work", env: { ROUND: args } });
    assertFailure(result, result.code === 3 ? 3 : 4, /directory|not a git repository/);
    assertEquals(box.processes(), []);
  }
});

test("a missing git, and one that is too old", async (box) => {
  await box.sh("repository");
  const commands = ["status", "status -s", "--format=env", "branch-status", "ls", "scan"];
  const verify = async (message, options) => {
    for (const args of commands) {
      const { code, stderr } = await box.gauge(args, options);
      assertEquals([code, stderr], [4, `gitgauge: ${message}\n`], args);
    }
  };
  await verify("git was not found on PATH; install git 2.30 or later", { env: { PATH: "/none" } });
  await box.program("git", '[ "$1" = --version ] && echo git version 2.29.3 || exit 129');
  await verify("git 2.29.3 is too old; gitgauge needs git 2.30 or later");
});

const NOBODY = 65534;

/** Permissions do not bind root, who becomes nobody and needs copies that nobody can reach. */
async function asOrdinaryUser(box, restriction: string) {
  const isRoot = Deno.uid() === 0;
  const checkout = new URL("../..", import.meta.url).pathname.slice(0, -1);
  const [program, ...args] = GITGAUGE.map((word, index) =>
    isRoot && index ? word.replace(checkout, `${box.path}/copy`) : word
  );
  if (isRoot) {
    await box.sh(`mkdir ../copy; cp -R '${checkout}'/{src,stand-ins} '${program}' ../copy
      [ ! -d "$DENO_DIR/remote" ] || { mkdir ../deno; cp -R "$DENO_DIR/remote" ../deno; }
      chown -R ${NOBODY}:${NOBODY} ..`);
  }
  await box.sh(restriction);
  const command = [isRoot ? `${box.path}/copy/${program.split("/").at(-1)}` : program, ...args];
  const options = isRoot ? { uid: NOBODY, env: { DENO_DIR: `${box.path}/deno` } } : {};
  return (words: string) => box.run([...command, ...words.split(" ")], options);
}

test("a read-only repository", async (box) => {
  await box.sh("repository; dirty; touch -d 2001-01-01 src/c.txt");
  const gauge = await asOrdinaryUser(box, "chmod -R a-w .");
  for (const args of EVERY_QUESTION.filter((each) => !each.includes("--check"))) {
    const { code, stderr } = await gauge(args);
    assertEquals([code, stderr], [0, ""]);
  }
  const report = JSON.parse((await gauge("--json")).stdout);
  assertEquals(report.counts, counts({ staged: 1, unstaged: 1, untracked: 1 }));
});

test("a directory that the user cannot read is never clean", async (box) => {
  await box.sh("repository; put x src/c.txt");
  const gauge = await asOrdinaryUser(box, "chmod 0 src");
  const { clean, complete, warnings } = JSON.parse((await gauge("--json")).stdout);
  assertEquals([clean, complete], [false, false]);
  assertMatch(warnings.join(), /Permission denied/);
  assertEquals((await gauge("prompt")).stdout, "main incomplete\n");
  for (const args of ["--check", "scan", "ls src a.txt"]) assertEquals((await gauge(args)).code, 4);
  assertEquals(JSON.parse((await gauge("ls --json")).stdout).entries[2].state, "none");
});

test("git commit and git rebase never fail beside many runs", async (box) => {
  await box.sh("repository; publish");
  let isCommitting = true;
  const loop = box.sh(`for n in $(seq 60); do
      git checkout -q -B topic main; put $n a.txt; commit
      git checkout -q main; put $n b.txt; commit; git rebase -q main topic; sleep 0.1
    done`).finally(() => isCommitting = false);
  const ask = async (questions) => {
    const failures = [];
    for (let turn = 0; isCommitting || turn < questions.length; turn++) {
      const { code, stderr } = await box.gauge(questions[turn % questions.length]);
      if (code > 1) failures.push(stderr);
    }
    return failures;
  };
  const [, ...failures] = await Promise.all([loop, ask(EVERY_QUESTION), ask(["status"])]);
  assertEquals(failures, [[], []]);
});

test("a timeout stops no other program, whatever the names of those around", async (box) => {
  await box.sh(HANGING);
  const bystander = box.spawn(["sleep", "600"]);
  await box.sh(`cp "$(command -v sleep)" ../$'x\\n${bystander.pid}\\n'`);
  const oddlyNamed = box.spawn([`${box.path}/x\n${bystander.pid}\n`, "600"]);
  await box.fails(124, /timed out/, "--timeout=700");
  const ends = [bystander, oddlyNamed].map((child) => (child.kill("SIGINT"), resultOf(child)));
  assertEquals((await Promise.all(ends)).map(({ signal }) => signal), ["SIGINT", "SIGINT"]);
}, [linuxOnly("/proc")]);

test("a parent that ignores SIGCHLD", async (box) => {
  await box.sh("repository; dirty");
  const command = ["env", "--ignore-signal=CHLD", ...GITGAUGE];
  assertEquals((await box.run([...command, "--format=count"])).stdout, "3\n");
  assertEquals((await box.run([...command, "branch-status"])).code, 0);
}, [linuxOnly("env --ignore-signal")]);

test("pipes that do not block are waited for", async (box) => {
  await box.sh("repository");
  const unblocked = `perl -MFcntl -e 'fcntl $_, F_SETFL, O_NONBLOCK for STDIN, STDOUT; exec @ARGV'`;
  const late = (input, args) =>
    box.sh(
      `set -o pipefail; (sleep 2; ${input}) | ${unblocked} gitgauge ${args} | (sleep 3; tee ../output)`,
    );
  assertEquals(await late("echo '?? a'", "status --stdin --format=count"), "1\n");
  assertMatch(await late("echo main", "branch-status --stdin"), /main/);
  const ask = String.raw`printf '%s\0' $id 9000 "$PWD" ''`;
  // The server stops at the end of its input, even if it has not read the repository by then.
  const untilAnswered =
    `for _ in {1..600}; do grep -aq "^$id.*main" ../output && break; sleep 0.1; done`;
  const replies = await late(
    `id=0; ${ask}; sleep 2; for id in {1..500}; do ${ask}; done; ${untilAnswered}`,
    "serve",
  );
  assertMatch(replies, /^500\x1f.*main/m);
}, ["perl"]);
