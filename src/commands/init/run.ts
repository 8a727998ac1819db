import { environmentVariable } from "../../base/variables.ts";
import { DENO_RUN_FLAGS } from "../../cli/deno_flags.ts";
import type { Outcome } from "../../cli/outcome.ts";
import { initScript, loaderScript, type ScriptBlanks } from "../../prompt/scripts.ts";
import { STYLE_SETTINGS } from "../../render/prompt/style.ts";
import { promptVariables } from "../../render/prompt/variables.ts";
import type { Plan } from "./options.ts";

export async function run({ kind, shell }: Plan): Promise<Outcome> {
  if (kind === "loader") return { stdout: [await loaderScript(shell)] };
  const variables = Object.keys(
    promptVariables({}, { syntax: "plain", colour: false, setting: () => "" }),
  );
  const blanks = { command: ownCommand(), variables, settings: STYLE_SETTINGS };
  return { stdout: [await initScript(shell, blanks)] };
}

/** The server is this very program, whatever PATH holds by the time that it is started. */
function ownCommand(): ScriptBlanks["command"] {
  if (Deno.build.standalone) return [Deno.execPath()];
  const launcher = environmentVariable("GITGAUGE_LAUNCHER");
  if (launcher) return [launcher];
  const importMap = environmentVariable("GITGAUGE_IMPORT_MAP");
  const mapping = importMap ? [`--import-map=${importMap}`] : [];
  return [Deno.execPath(), "run", ...DENO_RUN_FLAGS, ...mapping, Deno.mainModule];
}
