// The script for old versions of bash and for Git Bash. On macOS, /bin/bash really is bash 3.2.
import { HOSTILE_BRANCH } from "../../fixtures/names.ts";
import { quotePosix } from "../../src/base/shell_quote.ts";
import { INIT, serversOf } from "../support/shell.ts";
import { Terminal } from "../support/terminal.ts";
import { assertEquals, test } from "../support/test.ts";

for (const disguise of ["BASH_VERSION=3.2.57", "OSTYPE=msys"]) {
  test(`with ${disguise}, the prompt follows each command without a server`, async (box) => {
    await box.sh(`repository; git branch ${quotePosix(HOSTILE_BRANCH)}; cat >../rc`, {
      input: `set -u; ${disguise}; PROMPT_COMMAND='seen=$?'; ${INIT.bash}
        PS1='<\${GITGAUGE_PROMPT}|\${GITGAUGE_UPSTREAM-}|$?|$seen>'`,
    });
    await using terminal = await Terminal.open(box, ["/bin/bash", "--rcfile", "../rc"]);
    await terminal.waitFor(/>$/);
    for (const command of ["touch one; (exit 7)", "git switch -q $(git branch -l 'a*')", "cd .."]) {
      await terminal.enter(command);
      await terminal.waitFor(new RegExp(`${RegExp.escape(command)}\\n<.*>$`));
    }
    assertEquals((await terminal.screen()).match(/^<.*>/gm), [
      "<main ✔||0|0>",
      "<main ?1||7|7>",
      `<${HOSTILE_BRANCH} ?1||0|0>`,
      "<||0|0>",
    ]);
    assertEquals([serversOf(box), await box.exists("repo/ran")], [[], false]);
  }, ["tmux"]);
}
