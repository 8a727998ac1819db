import type { Arguments } from "../arguments.ts";
import { bashCompletion, fishCompletion, zshCompletion } from "../completions.ts";
import type { Outcome } from "../table.ts";

export function run({ operands: [shell] }: Arguments): Promise<Outcome> {
  const write = shell === "bash"
    ? bashCompletion
    : shell === "zsh"
    ? zshCompletion
    : fishCompletion;
  return Promise.resolve({ stdout: [write()] });
}
