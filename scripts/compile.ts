// ./task compile [OUTPUT]
import { buildGitgauge, executableName } from "./executable.ts";
import { CHECKOUT, task, usersPath } from "./support.ts";

await task("compile", async () => {
  const output = usersPath(Deno.args[0] ?? `${CHECKOUT}/dist/${executableName()}`);
  await buildGitgauge(output);
  console.log(output);
});
