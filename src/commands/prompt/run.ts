import { environmentVariable } from "../../base/variables.ts";
import { wantsColour } from "../../cli/display.ts";
import type { Outcome } from "../../cli/outcome.ts";
import type { Repository } from "../../git/repository/repository.ts";
import { withoutRelativeEntries } from "../../git/run/environment.ts";
import { assignedPairs } from "../../prompt/protocol.ts";
import { PromptStateCache } from "../../prompt/state_cache.ts";
import { lines } from "../../render/printer.ts";
import { segment } from "../../render/prompt/segment.ts";
import { readStyle } from "../../render/prompt/style.ts";
import { promptVariables } from "../../render/prompt/variables.ts";
import type { Plan } from "./options.ts";

export async function run(
  { syntax, color, printsVariables }: Plan,
  { git }: Repository,
): Promise<Outcome> {
  const variables = {
    ...git.variables,
    ...withoutRelativeEntries(git.variable("PATH")),
  };
  const state = await new PromptStateCache(null).read(git.scope, {
    cwd: git.cwd,
    variables,
    key: "",
    maxAge: 0,
    wait: Infinity,
  });
  const options = { syntax, colour: wantsColour(color), setting: environmentVariable };
  if (printsVariables) return { stdout: lines(assignedPairs(promptVariables(state, options))) };
  const notes = readStyle(environmentVariable).problems.concat(state.notice || []);
  const text = segment(state, options);
  return {
    stdout: text ? [`${text}\n`] : [],
    notes: notes.map((line) => `gitgauge: ${line}`),
    errors: state.error ? [state.error] : [],
  };
}
