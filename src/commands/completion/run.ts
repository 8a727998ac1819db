import type { CommandTable } from "../../cli/command.ts";
import type { Outcome } from "../../cli/outcome.ts";
import type { Repository } from "../../git/repository/repository.ts";
import { lines } from "../../render/printer.ts";
import { bashScript } from "./bash.ts";
import { listCandidates } from "./candidates.ts";
import { fishScript } from "./fish.ts";
import { nuScript } from "./nu.ts";
import type { Plan } from "./options.ts";
import { zshScript } from "./zsh.ts";

const SCRIPTS = { bash: bashScript, zsh: zshScript, fish: fishScript, nu: nuScript };

export async function run(
  { shell, namesToList }: Plan,
  repository: Repository,
  commands: readonly CommandTable[],
): Promise<Outcome> {
  if (!namesToList) return { stdout: [SCRIPTS[shell](commands)] };
  const names = await listCandidates(repository, namesToList);
  return { stdout: lines([...new Set(names)].filter((name) => !/[\0-\x1f]/.test(name))) };
}
