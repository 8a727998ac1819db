import { environmentVariable } from "../../base/variables.ts";
import { withoutRelativeEntries } from "../../git/environment.ts";
import type { Git } from "../../git/git.ts";
import { PromptStateCache } from "../../prompt/state_cache.ts";
import { type PromptSyntax, segment } from "../../render/segment.ts";
import type { Arguments } from "../../cli/arguments.ts";
import { wantsColour } from "../../cli/output.ts";
import type { Outcome } from "../../cli/outcome.ts";

export async function run(args: Arguments, git: Git): Promise<Outcome> {
  const variables = withoutRelativeEntries(git.variable("PATH"));
  const state = await new PromptStateCache(null).read(git.scope, {
    cwd: git.cwd,
    variables,
    key: "",
    maxAge: 0,
    wait: Infinity,
  });
  const text = segment(state, {
    reader: args.text<PromptSyntax>("shell") ?? "plain",
    colour: wantsColour(args),
    setting: environmentVariable,
  });
  return {
    stdout: text ? [`${text}\n`] : [],
    notes: state.notice ? [`gitgauge: ${state.notice}`] : [],
    errors: state.error ? [state.error] : [],
  };
}
