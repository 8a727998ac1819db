import { Terminal } from "../support/terminal.ts";
import { test } from "../support/test.ts";

const SHELLS = {
  bash: [["bash", "--norc"], 'eval "$(gitgauge completion bash)"'],
  zsh: [["zsh", "-f"], 'autoload compinit; compinit -Du; eval "$(gitgauge completion zsh)"'],
  fish: [["fish", "--no-config"], "gitgauge completion fish | source"],
};

for (const [shell, [command, setUp]] of Object.entries(SHELLS)) {
  test(`${shell} completes commands, options, values and paths`, async (box) => {
    await box.sh("put x unusual.txt");
    await using terminal = await Terminal.open(box, command);
    await terminal.enter(`${setUp}; echo rea''dy`);
    await terminal.waitFor(/^ready$/m);
    for (
      const [typed, rest] of [
        ["bra", "nch-status"],
        ["status --recu", "rse-submodules"],
        ["--recu", "rse-submodules"],
        ["branch-status --format=cl", "assic"],
        ["branch-status --format cl", "assic"],
        ["status --check=staged,unp", "ushed"],
        ["-C . ls --del", "eted"],
        ["init fi", "sh"],
        ["ls unus", "ual.txt"],
      ]
    ) {
      await terminal.type(`gitgauge ${typed}`);
      await terminal.press("Tab");
      await terminal.type("Z");
      await terminal.waitFor(new RegExp(`gitgauge ${typed}${rest}[ ,]?Z$`));
      await terminal.press("C-u");
    }
  }, [shell, "tmux"]);
}
