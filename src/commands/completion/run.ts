import type { Arguments } from "../../cli/arguments.ts";
import { type CommandEntry, loadCommand } from "../../cli/command_line.ts";
import type { Outcome } from "../../cli/outcome.ts";
import { bashCompletion, fishCompletion, zshCompletion } from "./scripts.ts";

const WRITERS = { bash: bashCompletion, zsh: zshCompletion, fish: fishCompletion };

export async function run(
  { operands: [shell] }: Arguments,
  _git: unknown,
  entries: readonly CommandEntry[],
): Promise<Outcome> {
  const commands = await Promise.all(entries.map(loadCommand));
  return { stdout: [WRITERS[shell as keyof typeof WRITERS](commands)] };
}
