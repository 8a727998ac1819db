import { quoteFish, quotePosix } from "../../base/shell_quote.ts";
import { environmentVariable } from "../../base/variables.ts";
import { shellScript } from "../../prompt/scripts.ts";
import { promptVariables } from "../../render/segment.ts";
import type { Arguments } from "../../cli/arguments.ts";
import { DENO_RUN_FLAGS } from "../../cli/permissions.ts";
import type { Outcome } from "../../cli/outcome.ts";

export async function run(args: Arguments): Promise<Outcome> {
  const shell = args.operands[0]!;
  const names = Object.keys(
    promptVariables({}, { reader: "plain", colour: false, setting: () => "" }),
  );
  const script = (await shellScript(shell))
    .replace("@VARIABLES@", names.join(" "))
    .replace(
      "@COMMAND@",
      () => ownCommand().map(shell === "fish" ? quoteFish : quotePosix).join(" "),
    );
  return { stdout: [script] };
}

/** The server is this very program, whatever PATH holds by the time that it is started. */
function ownCommand(): string[] {
  if (Deno.build.standalone) return [Deno.execPath()];
  const importMap = environmentVariable("GITGAUGE_IMPORT_MAP");
  const mapping = importMap ? [`--import-map=${importMap}`] : [];
  return [Deno.execPath(), "run", ...DENO_RUN_FLAGS, ...mapping, Deno.mainModule];
}
