import { environmentVariable } from "../../base/variables.ts";
import { withoutRelativeEntries } from "../../git/environment.ts";
import type { Git } from "../../git/git.ts";
import { assignedPairs } from "../../prompt/protocol.ts";
import { lines } from "../../render/printer.ts";
import { readStyle } from "../../render/prompt/style.ts";
import { promptVariables } from "../../render/prompt/variables.ts";
import { PromptStateCache } from "../../prompt/state_cache.ts";
import { type PromptSyntax, segment } from "../../render/prompt/segment.ts";
import type { Arguments } from "../../cli/arguments.ts";
import { wantsColour } from "../../cli/display.ts";
import type { Outcome } from "../../cli/outcome.ts";

export async function run(args: Arguments, git: Git): Promise<Outcome> {
  const variables = { ...git.variables, ...withoutRelativeEntries(git.variable("PATH")) };
  const state = await new PromptStateCache(null).read(git.scope, {
    cwd: git.cwd,
    variables,
    key: "",
    maxAge: 0,
    wait: Infinity,
  });
  const options = {
    syntax: args.text<PromptSyntax>("shell") ?? "plain",
    colour: wantsColour(args),
    setting: environmentVariable,
  };
  if (args.flag("variables")) {
    return { stdout: lines(assignedPairs(promptVariables(state, options))) };
  }
  const text = segment(state, options);
  return {
    stdout: text ? [`${text}\n`] : [],
    notes: [...readStyle(environmentVariable).problems, ...state.notice ? [state.notice] : []].map((
      line,
    ) => `gitgauge: ${line}`),
    errors: state.error ? [state.error] : [],
  };
}
