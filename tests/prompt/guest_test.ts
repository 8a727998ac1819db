// The prompt is a guest in the user's shell: real interactive shells, set up as people have them.
import { quotePosix } from "../../src/base/shell_quote.ts";
import { untilNoProcess } from "../support/faults.ts";
import { GITGAUGE } from "../support/sandbox.ts";
import { INIT, openShell, PATIENT, serversOf, SHOW_SEGMENT } from "../support/shell.ts";
import { linuxOnly, RAW_NAMES } from "../support/systems.ts";
import { assert, assertEquals, assertMatch, eventually, gitSince, test } from "../support/test.ts";

const needs = (shell) => [shell, "tmux"];
const SLOW =
  `filtered 'touch "$SANDBOX/scanning"; until [ -e "$SANDBOX/go" ]; do sleep 0.05; done; cat' --global`;

for (
  const [shell, take] of [["bash", "exec 10>../lock; flock 10"], [
    "zsh",
    "exec {fd}>../lock; flock $fd",
  ]]
) {
  test(`${shell}: the user's descriptors stay theirs, and ours reach no child`, async (box) => {
    await box.sh("repository");
    await using terminal = await openShell(box, shell, SHOW_SEGMENT[shell]);
    await terminal.waitFor(/<main ✔>$/);
    await terminal.enter(`ls /dev/fd >../fds; ${take}; touch one`);
    await terminal.waitFor(/<main \?1>$/);
    Deno.kill(serversOf(box)[0].pid, "SIGKILL");
    await eventually("it has died", () => serversOf(box).length === 0);
    await terminal.enter("touch two");
    await terminal.waitFor(/<main \?2>$/);
    const isFree = async () => (await box.run(["flock", "-n", "../lock", "true"])).code === 0;
    assertEquals([await isFree(), await box.sh("cat ../lock ../fds")], [false, "0\n1\n2\n3\n"]);
    await terminal.enter(`exec ${shell === "bash" ? "10" : "{fd}"}>&-; touch three`);
    await terminal.waitFor(/<main \?3>$/);
    assert(await isFree());
  }, [...needs(shell), "flock", linuxOnly("flock")]);
}

for (const order of ["before", "after"]) {
  test(`bash: a hook added ${order} init has the user's $?, PIPESTATUS and $_`, async (box) => {
    await box.sh("repository");
    const hook = `PROMPT_COMMAND+=$'\\n''seen="$? \${PIPESTATUS[*]} $_"'`;
    const rc = [...order === "before" ? [hook, INIT.bash] : [INIT.bash, hook], "PS1='<$seen>'"];
    await using terminal = await openShell(box, "bash", rc.join("\n"), { hasInit: true });
    await terminal.waitFor(/>$/);
    await terminal.enter(": word");
    await terminal.waitFor(/<0 0 word>$/);
    await terminal.enter("(exit 3) | (exit 4)");
    await terminal.waitFor(/<4 3 4 \w*>$/);
  }, needs("bash"));
}

test("bash: reading the startup file again does not multiply the user's hook", async (box) => {
  await box.sh("repository");
  const rc = `setup() { PROMPT_COMMAND='runs=$((runs + 1))'; ${INIT.bash}; }; setup; PS1='<$runs>'`;
  await using terminal = await openShell(box, "bash", rc, { hasInit: true });
  await terminal.waitFor(/<1>$/);
  await terminal.enter("setup; setup; runs=10");
  await terminal.waitFor(/<11>$/);
}, needs("bash"));

test("zsh: the user's precmd can still be wrapped and removed, and has their $?", async (box) => {
  await box.sh("repository");
  const rc = `precmd() { psvar[1]=base$? }\n${INIT.zsh}
    functions -c precmd inner; precmd() { inner; psvar[1]+=+ }; PROMPT='<%1v>'`;
  await using terminal = await openShell(box, "zsh", rc, { hasInit: true });
  await terminal.waitFor(/<base0\+>$/);
  await terminal.enter("(exit 3)");
  await terminal.waitFor(/<base3\+>$/);
  await terminal.enter("unfunction precmd; psvar[1]=gone");
  await terminal.waitFor(/<gone>$/);
}, needs("zsh"));

const STATE = {
  bash: "{ set -o; shopt; trap; jobs; history 5; echo ${!-}; echo /dev/fd/*; }",
  zsh: "{ setopt; trap; jobs; echo $!; }",
};
for (const [shell, show] of Object.entries(STATE)) {
  test(`${shell}: options, traps and jobs are as they were`, async (box) => {
    await box.sh("repository");
    const rc = `trap : INT; set -uC; HISTSIZE=0; PS1='<>'`;
    await using terminal = await openShell(box, shell, rc, { hasInit: true });
    await terminal.enter(`${show} >../before; ${INIT[shell]}`);
    await terminal.enter(`${show} >../after; echo "[$GITGAUGE_PROMPT]" >../segment; echo do''ne`);
    await terminal.waitFor(/^(?:<>)*done$/m);
    assertEquals(await box.sh("cat ../after"), await box.sh("cat ../before"));
    assertMatch(await box.sh("cat ../segment"), /main/);
  }, needs(shell));
}

const DIRENV = (shell) => `eval "$(direnv hook ${shell})"`;
const OTHER_HOOKS = [
  ["bash", "direnv after init", `${INIT.bash}\n${DIRENV("bash")}\n${SHOW_SEGMENT.bash}`],
  ["bash", "direnv before init", `${DIRENV("bash")}\n${INIT.bash}\n${SHOW_SEGMENT.bash}`],
  ["zsh", "direnv before init", `${DIRENV("zsh")}\n${INIT.zsh}\n${SHOW_SEGMENT.zsh}`],
  ["fish", "direnv after init", `${INIT.fish}\ndirenv hook fish | source\n${SHOW_SEGMENT.fish}`],
];
for (const [shell, name, rc] of OTHER_HOOKS) {
  test(`${shell}: the prompt is current with ${name}`, async (box) => {
    await box.sh(`repository; repository ../other; git -C ../other checkout -qb other
      put "export GIT_DIR=$SANDBOX/other/.git GIT_WORK_TREE=$SANDBOX/other" src/.envrc; commit`);
    await using terminal = await openShell(box, shell, rc, { hasInit: true });
    await terminal.waitFor(/<main ✔>$/);
    await terminal.enter("cd src; direnv allow");
    await terminal.waitFor(/<other ✔>$/);
  }, [...needs(shell), "direnv"]);
}

const BUILT_PROMPTS = [
  [
    "bash",
    "PROMPT_COMMAND",
    `build() { shown=$GITGAUGE_PROMPT; }; PROMPT_COMMAND=build; ${INIT.bash}; PS1='<$shown>'`,
  ],
  [
    "bash",
    "a hook put in front",
    `${INIT.bash}; PROMPT_COMMAND="shown=\\$GITGAUGE_PROMPT;$PROMPT_COMMAND"; PS1='<$shown>'`,
  ],
  [
    "zsh",
    "precmd",
    `${INIT.zsh}\nprecmd() { psvar[1]=$GITGAUGE_UNTRACKED; PROMPT="<$GITGAUGE_PROMPT>" }`,
  ],
  [
    "zsh",
    "ksh_arrays",
    `setopt ksh_arrays sh_word_split no_unset\n${INIT.zsh}\n${SHOW_SEGMENT.zsh}`,
  ],
  ["zsh", "sh_glob", `setopt sh_glob\n${INIT.zsh}\n${SHOW_SEGMENT.zsh}`],
  ["zsh", "emulate sh", `emulate sh\n${INIT.zsh}\n${SHOW_SEGMENT.zsh}`],
];
for (const [shell, name, rc] of BUILT_PROMPTS) {
  test(`${shell}: the prompt is current with ${name}`, async (box) => {
    await box.sh("repository");
    await using terminal = await openShell(box, shell, rc, { hasInit: true });
    await terminal.waitFor(/>$/);
    await terminal.enter("touch one");
    assertMatch(await terminal.waitFor(/one\n<.*>$/), /^<[^\n]*\n<main \?1>$/);
  }, needs(shell));
}

test("fish: a key that changes directory changes the segment", async (box) => {
  await box.sh("repository; repository ../other; put x ../other/new");
  await using terminal = await openShell(box, "fish", SHOW_SEGMENT.fish);
  await terminal.waitFor(/<main ✔>$/);
  await terminal.enter("cd ../other");
  await terminal.waitFor(/<main \?1>$/);
  await terminal.press("M-Left");
  await terminal.waitFor(/<main ✔>$/);
}, needs("fish"));

for (const shell of ["bash", "zsh", "fish", "nu"]) {
  const repaints = shell === "zsh" || shell === "fish";
  const untilShown = (terminal, pattern) =>
    repaints ? terminal.waitFor(pattern) : eventually(`a prompt matches ${pattern}`, async () => {
      await new Promise((resolve) => setTimeout(resolve, 300));
      return pattern.test(await terminal.screen()) || void await terminal.press("Enter");
    });

  for (const [mode, env] of [["a watcher", {}], ["no watcher", { GITGAUGE_MAX_AGE_MS: "0" }]]) {
    test(`${shell}: with ${mode}, a slow repository ends up right`, async (box) => {
      await box.sh("repository; filtered 'sleep 0.5; cat' --global; put '*.log' .git/info/exclude");
      const build = box.spawn(["sh", "-c", "while echo x >>build.log; do sleep 0.01; done"]);
      try {
        await using terminal = await openShell(box, shell, SHOW_SEGMENT[shell], {
          env: { ...env, GITGAUGE_WAIT_MS: "100" },
        });
        await untilShown(terminal, /<main ✔>$/);
        await terminal.enter("touch one a.txt");
        await untilShown(terminal, /<main \?1>$/);
      } finally {
        build.kill();
        await build.output();
      }
    }, needs(shell));
  }

  test(`${shell}: a server that does not answer leaves the branch`, async (box) => {
    await box.sh("repository");
    await using terminal = await openShell(box, shell, SHOW_SEGMENT[shell], {
      env: { GITGAUGE_WAIT_MS: "1500" },
    });
    await untilShown(terminal, /<main ✔>$/);
    Deno.kill(serversOf(box)[0].pid, "SIGSTOP");
    await terminal.enter("touch one");
    await terminal.waitFor(/<main …>$/).finally(() => Deno.kill(serversOf(box)[0].pid, "SIGCONT"));
  }, needs(shell));

  if (shell === "nu") continue;
  test(`${shell}: Ctrl-C during the wait does not lose the answer`, async (box) => {
    await box.sh(`repository; ${SLOW}; touch ../go`);
    await using terminal = await openShell(box, shell, SHOW_SEGMENT[shell]);
    await terminal.waitFor(/<main ✔>$/);
    await terminal.enter("rm ../go ../scanning; touch one a.txt");
    await eventually(
      "git works",
      async () => await box.exists("repo/one") && await box.exists("scanning"),
    );
    await terminal.press("C-c");
    await box.sh("touch ../go");
    await untilShown(terminal, /<main \?1>$/);
  }, needs(shell));
}

const SCRIPTS = {
  bash: ["bash", "-c"],
  zsh: ["zsh", "-fc"],
  fish: ["fish", "--no-config", "-c"],
};
for (const [shell, start] of Object.entries(SCRIPTS)) {
  const show = 'gitgauge_update; echo "$GITGAUGE_PROMPT|$GITGAUGE_ERROR"';
  const output = async (box, script, env = {}) => {
    const { stdout } = await box.run([...start, script], { env: { ...PATIENT, ...env } });
    await untilNoProcess(box);
    return stdout;
  };

  test(`${shell}: it does without TMPDIR, and outside a repository says nothing`, async (box) => {
    await box.sh(`repository; mkdir {..,src}/caf${RAW_NAMES.isHere ? "$'\\xe9'" : "é"}`);
    const script = `${INIT[shell]}; ${show}; cd src/caf*; ${show}; cd $SANDBOX/caf*; ${show}`;
    assertEquals(await output(box, script, { TMPDIR: "/nonexistent" }), "main ✔|\nmain ✔|\n|\n");
  }, [shell]);

  test(`${shell}: after an upgrade it finds the new executable, or says why not`, async (box) => {
    await box.sh(
      `repository; gitgauge init ${shell} | sed ${
        quotePosix(`s|${GITGAUGE[0]}|/gone/gitgauge|g`)
      } >../init`,
    );
    const script = `source ../init; ${show}`;
    assertEquals(await output(box, script), "main ✔|\n");
    await box.program("gitgauge", "echo 'cannot load libc' >&2; exit 1");
    assertMatch(await output(box, script), /^gitgauge error\|.*cannot load libc/);
  }, [shell]);

  test(
    `${shell}: it exports on request, calls back on a change, and names a bad setting once`,
    async (box) => {
      await box.sh("repository");
      const [callback, set] = shell === "fish"
        ? [
          "function gitgauge_on_update; echo called $GITGAUGE_UNTRACKED; end",
          "set -g GITGAUGE_EXPORT 1",
        ]
        : ["gitgauge_on_update() { echo called $GITGAUGE_UNTRACKED; }", "GITGAUGE_EXPORT=1"];
      const script = `${INIT[shell]}; ${callback}; gitgauge_update; printenv GITGAUGE_BRANCH
      gitgauge_update; touch one; ${set}; gitgauge_update; printenv GITGAUGE_BRANCH`;
      const { stdout, stderr } = await box.run([...start, script], {
        env: { ...PATIENT, GITGAUGE_FORMAT: "{brnch}" },
      });
      assertEquals(stdout, "called 0\ncalled 1\nmain\n");
      assertEquals(
        stderr,
        "gitgauge: GITGAUGE_FORMAT: unknown part 'brnch'; did you mean 'branch'?\n",
      );
    },
    [shell],
  );
}

for (const shell of ["zsh", "fish"]) {
  test(`${shell}: a late answer calls gitgauge_on_update`, async (box) => {
    await box.sh(`repository; ${SLOW}`);
    const rc = shell === "zsh"
      ? 'gitgauge_on_update() { PROMPT="[${GITGAUGE_UNSTAGED-late}]" }'
      : 'function gitgauge_on_update; set -g shown "[$GITGAUGE_UNSTAGED]"; end; function fish_prompt; echo -n $shown; end';
    await using terminal = await openShell(box, shell, rc, { env: { GITGAUGE_WAIT_MS: "100" } });
    await terminal.waitFor(/\[(?:late)?\]$/);
    await box.sh("touch ../go");
    await terminal.waitFor(/\[0\]$/);
  }, needs(shell));
}

test("git's own file-system monitor is left on, and a program is not", async (box) => {
  await box.sh("repository; submodule lib; git config core.fsmonitor true");
  await box.program("git", 'echo "$*" >>"$SANDBOX/log"; PATH=${PATH#*:} exec git "$@"');
  await box.text("prompt");
  assertMatch(await box.sh("grep porcelain ../log"), /^status /);
}, [gitSince(36)]);
