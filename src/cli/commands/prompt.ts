import { environmentVariable } from "../../base/system.ts";
import { withoutRelativeEntries } from "../../git/environment.ts";
import type { Git } from "../../git/git.ts";
import { Memory } from "../../prompt/memory.ts";
import { type Reader, segment } from "../../render/segment.ts";
import type { Arguments } from "../arguments.ts";
import { wantsColour } from "../output.ts";
import type { Outcome } from "../table.ts";

export async function run(args: Arguments, git: Git): Promise<Outcome> {
  const variables = withoutRelativeEntries(git.variable("PATH"));
  const state = await new Memory(null).ask(git.scope, {
    cwd: git.cwd,
    variables,
    key: "",
    maxAge: 0,
  });
  const text = segment(state, {
    reader: args.text<Reader>("shell") ?? "plain",
    colour: wantsColour(args),
    setting: environmentVariable,
  });
  return {
    stdout: text ? [`${text}\n`] : [],
    notes: state.notice ? [`gitgauge: ${state.notice}`] : [],
    errors: state.error ? [state.error] : [],
  };
}
