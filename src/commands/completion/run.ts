import type { Arguments } from "../../cli/arguments.ts";
import { type CommandEntry, loadCommand } from "../../cli/command_line.ts";
import type { Outcome } from "../../cli/outcome.ts";
import type { Git } from "../../git/git.ts";
import { lines } from "../../render/printer.ts";

export async function run(
  args: Arguments,
  git: Git,
  entries: readonly CommandEntry[],
): Promise<Outcome> {
  const kind = args.text("list");
  if (kind) {
    const names = await (await import("./candidates.ts")).listCandidates(git, kind);
    return { stdout: lines([...new Set(names)].filter((name) => !/[\0-\x1f]/.test(name))) };
  }
  const writers = {
    bash: () => import("./bash.ts"),
    zsh: () => import("./zsh.ts"),
    fish: () => import("./fish.ts"),
    nu: () => import("./nu.ts"),
  };
  const { completionScript } = await writers[args.operands[0] as keyof typeof writers]();
  return { stdout: [completionScript(await Promise.all(entries.map(loadCommand)))] };
}
