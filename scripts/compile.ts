// ./task compile [OUTPUT]
import { withBundle } from "./bundle.ts";
import { buildGitgauge, executableName } from "./executable.ts";
import { CHECKOUT, task, usersPath } from "./support.ts";

await task("compile", async () => {
  const output = usersPath(Deno.args[0] ?? `${CHECKOUT}/dist/${executableName()}`);
  await withBundle((bundle) => buildGitgauge(bundle, output));
  console.log(output);
});
