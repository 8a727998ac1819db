import { Terminal } from "../support/terminal.ts";
import { test } from "../support/test.ts";

const SHELLS = {
  bash: [["bash", "--norc"], 'eval "$(gitgauge completion bash)"'],
  // On macOS, this is bash 3.2.
  "/bin/bash": [["/bin/bash", "--norc"], 'eval "$(gitgauge completion bash)"'],
  zsh: [["zsh", "-f"], 'autoload compinit; compinit -Du; eval "$(gitgauge completion zsh)"'],
  fish: [
    ["fish", "--no-config"],
    "set fish_autosuggestion_enabled 0; gitgauge completion fish | source",
  ],
  nu: [
    [
      "nu",
      "-n",
      "--no-history",
      "-e",
      "$env.PROMPT_COMMAND_RIGHT = ''; $env.config.show_hints = false",
    ],
    "source ../completion.nu",
  ],
};

for (const [shell, [command, setUp]] of Object.entries(SHELLS)) {
  test(`${shell} completes commands, options, values and paths`, async (box) => {
    await box.sh(
      `repository; put x unusual.txt src/c.txt places/file pl.txt; git branch topic; git tag v1.0
      repository ../other; git -C ../other branch faraway; gitgauge completion nu >../completion.nu`,
    );
    await using terminal = await Terminal.open(box, command);
    await terminal.enter(`${setUp}; echo READY | tr A-Z a-z`);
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
        ["branch-status --base=v", "1.0"],
        ["branch-status --contains v", "1.0"],
        ["changed --only=added,ren", "amed"],
        ["changed --base=v", "1.0"],
        ["branch-status to", "pic"],
        ["-C ../other branch-status far", "away"],
        ["status src/", "c.txt"],
        // bash 3.2 cannot leave the files out.
        ...shell === "/bin/bash" ? [] : [["-C pl", "aces/?"], ["scan pl", "aces/?"]],
      ]
    ) {
      await terminal.type(`gitgauge ${typed}`);
      await terminal.press("Tab");
      await terminal.waitFor(new RegExp(`gitgauge ${typed}${rest}[ ,]?$`));
      await terminal.type("Z");
      await terminal.waitFor(new RegExp(`gitgauge ${typed}${rest}[ ,]?Z$`));
      await terminal.press("C-u");
    }
  }, [shell.replace("/bin/", ""), "tmux"]);
}
