// gitgauge_update in scripts.
import { HANGING, untilNoProcess } from "../support/faults.ts";
import { INIT, PATIENT } from "../support/shell.ts";
import { linuxOnly } from "../support/systems.ts";
import { assertEquals, test } from "../support/test.ts";

const START = {
  bash: ["bash", "-euo", "pipefail", "-c"],
  zsh: ["zsh", "-feuc"],
  fish: ["fish", "--no-config", "-c"],
};

const SHOW = {
  sh:
    'show() { gitgauge_update; echo "$GITGAUGE_PROMPT|${GITGAUGE_UNSTAGED-}|${GITGAUGE_STALE-}"; }',
  fish:
    'function show; gitgauge_update; echo "$GITGAUGE_PROMPT|$GITGAUGE_UNSTAGED|$GITGAUGE_STALE"; end',
};

for (const shell of ["bash", "zsh", "fish"]) {
  const isFish = shell === "fish";
  const needs = [shell];
  const assign = (name, value) => isFish ? `set -g ${name} ${value}` : `${name}=${value}`;
  const unset = (name) => isFish ? `set -e ${name}` : `unset ${name}`;

  /** The lines that a script prints. It must say nothing else, and leave nothing behind. */
  const lines = async (box, script: string) => {
    const whole = `${INIT[shell]}\n${SHOW[isFish ? "fish" : "sh"]}\n${script}`;
    const { code, stdout, stderr } = await box.run([...START[shell], whole], { env: PATIENT });
    assertEquals([code, stderr], [0, ""]);
    await untilNoProcess(box);
    assertEquals(await box.sh("ls -A ../tmp"), "");
    return stdout.trimEnd().split("\n").map((line) => line.trimStart());
  };

  test(`${shell}: answers follow changes, the directory and GIT_ variables`, async (box) => {
    await box.sh("repository; repository $'../o\\nther'; git -C ../o?ther checkout -q -b other");
    const script = `show; echo x >a.txt; show; cd src; show; cd ../../o*ther; show; cd ..; show
      export GIT_DIR=$SANDBOX/repo/.git GIT_WORK_TREE=$SANDBOX/repo; show
      ${unset("GIT_DIR")}; ${unset("GIT_WORK_TREE")}; show; cd repo/.git; show`;
    assertEquals(await lines(box, script), [
      "main ✔|0|",
      "main !1|1|",
      "main !1|1|",
      "other ✔|0|",
      "||",
      "main !1|1|",
      "||",
      "main in .git||",
    ]);
  }, needs);

  test(`${shell}: one server starts on first use, and again if it dies`, async (box) => {
    await box.sh("repository");
    // Each names its folder, which is in the sandbox's TMPDIR.
    await box.program("servers", 'pgrep -f -- "serve --shell=.*$TMPDIR/"; true');
    const script = `servers | wc -l; show; show; servers | wc -l
      servers | xargs kill -KILL; echo x >a.txt; sleep 0.2; show; servers | wc -l`;
    assertEquals(await lines(box, script), ["0", "main ✔|0|", "main ✔|0|", "1", "main !1|1|", "1"]);
  }, [...needs, "pgrep"]);

  test(`${shell}: no server starts before the first repository`, async (box) => {
    await box.sh("repository; mkdir ../plain; ln -s ../repo/src ../plain/link");
    await box.program("servers", 'pgrep -f -- "serve --shell=.*$TMPDIR/"; true');
    const script = "cd ../plain; show; servers | wc -l; cd link; show";
    assertEquals(await lines(box, script), ["||", "0", "main ✔|0|"]);
  }, [...needs, "pgrep"]);

  test(`${shell}: it works in a subshell, and leaves the parent working`, async (box) => {
    await box.sh("repository");
    const inSubshell = isFish ? "echo (show); show | cat" : '(show); echo "$(show)"';
    const script = `show; echo x >a.txt; ${inSubshell}; show; wait`;
    assertEquals(await lines(box, script), ["main ✔|0|", ...Array(3).fill("main !1|1|")]);
  }, needs);

  test(`${shell}: a late answer is stale, never clean`, async (box) => {
    await box.sh(`${HANGING}; git config --global gitgauge.trust '*'; mv .git/info/attributes ..`);
    const script = `show; mv ../attributes .git/info; ${assign("GITGAUGE_WAIT_MS", 1000)}; show
      rm .git/info/attributes; ${assign("GITGAUGE_WAIT_MS", 60000)}; show`;
    assertEquals(await lines(box, script), ["main ✔|0|", "main …||1", "main ✔|0|"]);
  }, needs);

  test(`${shell}: a directory that was removed is no repository`, async (box) => {
    await box.sh("repository; mkdir gone");
    const script = "cd gone; rmdir ../gone; show 2>/dev/null; cd $SANDBOX/repo; show";
    assertEquals(await lines(box, script), ["||", "main ✔|0|"]);
  }, needs);

  test(`${shell}: a shell that is killed leaves no process and no file`, async (box) => {
    await box.sh("repository");
    const script = `${INIT[shell]}; gitgauge_update; kill -KILL ${isFish ? "$fish_pid" : "$$"}`;
    assertEquals((await box.run([...START[shell], script], { env: PATIENT })).signal, "SIGKILL");
    await untilNoProcess(box);
    assertEquals(await box.sh("ls -A ../tmp"), "");
  }, needs);
}

for (const shell of ["bash", "zsh"]) {
  test(`${shell}: the loader runs gitgauge only when that has changed`, async (box) => {
    await box.sh(
      `repository; gitgauge init ${shell} --loader >../loader; mv ../bin/gitgauge ../real`,
    );
    // It gives itself out as the program, as an installed launcher does.
    const install = (version) =>
      box.program(
        "gitgauge",
        `[ $1 = init ] || exec "$SANDBOX/real" "$@"; echo ran >&2
        "$SANDBOX/real" "$@"; echo "_gitgauge_program=$0 version=${version}"`,
      );
    const load = async () => {
      const script = 'source ../loader; gitgauge_update; echo "$version $GITGAUGE_PROMPT"';
      const { stdout, stderr } = await box.run([...START[shell], script], { env: PATIENT });
      return stderr + stdout;
    };
    await install(1);
    assertEquals([await load(), await load()], ["ran\n1 main ✔\n", "1 main ✔\n"]);
    await install(2);
    await box.sh("touch -t 200001010000 ../bin/gitgauge");
    assertEquals([await load(), await load()], ["ran\n2 main ✔\n", "2 main ✔\n"]);
    await box.program("gitgauge", 'echo ran >&2; "$SANDBOX/real" "$@"; echo version=wrapped');
    assertEquals([await load(), await load()], Array(2).fill("ran\nwrapped main ✔\n"));
    await untilNoProcess(box);
  }, [shell]);

  test(`${shell}: an update forks nothing, and the server listens on no socket`, async (box) => {
    await box.sh("repository");
    const trace = async (updates) => {
      const script = `${INIT[shell]}; ${"gitgauge_update; ".repeat(updates)}:`;
      const calls = "trace=fork,vfork,clone,clone3";
      await box.run(["strace", "-o", "../trace", "-e", calls, shell, "-c", script], {
        env: PATIENT,
      });
      return await box.sh("grep -c 'fork(\\|clone' ../trace");
    };
    assertEquals(await trace(20), await trace(1));
    await box.run([
      ...["strace", "-f", "-o", "../trace", "-e", "trace=listen,bind,inotify_init1"],
      ...[shell, "-c", `${INIT[shell]}; gitgauge_update`],
    ], { env: PATIENT });
    assertEquals(
      await box.sh("grep -o 'listen(\\|bind(\\|inotify_init1(' ../trace"),
      "inotify_init1(\n",
    );
    await untilNoProcess(box);
  }, [shell, "strace", linuxOnly("strace")]);
}

// These two write to a pipe that blocks when nobody reads it. macOS has no /proc.
const AFTER_REUSE = {
  fish: `source ../init; gitgauge_update; set first $_gitgauge_server
    gitgauge_update; test $first = $_gitgauge_server; and echo kept
    kill -KILL $first; set _gitgauge_server $fish_pid
    touch new; gitgauge_update; echo $GITGAUGE_PROMPT`,
  nu: `source ../init; gitgauge_update; let first = $env._gitgauge_own_server.pid
    gitgauge_update; if $first == $env._gitgauge_own_server.pid { print kept }
    ^kill -KILL $first; $env._gitgauge_own_server.pid = $nu.pid
    touch new; gitgauge_update; print $env.GITGAUGE_PROMPT`,
};

for (const [shell, script] of Object.entries(AFTER_REUSE)) {
  test(
    `${shell}: without /proc, a process with a dead server's number is no server`,
    async (box) => {
      await box.sh(`repository; gitgauge init ${shell} | sed s,/proc/,/nowhere/,g >../init`);
      const start = shell === "nu" ? ["nu", "-n", "-c"] : START.fish;
      const { stdout, stderr } = await box.run([...start, script], { env: PATIENT });
      assertEquals([stdout, stderr], ["kept\nmain ?1\n", ""]);
      await untilNoProcess(box);
    },
    [shell, "ps"],
  );
}
