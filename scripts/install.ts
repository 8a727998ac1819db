// PREFIX=DIR ./task install
import { delimiter, join, resolve } from "node:path";
import { withBundle } from "./bundle.ts";
import { addGitCommand, buildGitgauge, executableName } from "./executable.ts";
import { installLauncher } from "./launcher.ts";
import { writeManPages } from "./man_page.ts";
import { lastReason, put, task, usersPath, withTemporaryDirectory } from "./support.ts";

await task("install", async () => {
  if (Deno.args.length) throw new Error("it takes no argument; set PREFIX=DIR to choose the place");
  const home = Deno.env.get("HOME") ?? Deno.env.get("USERPROFILE") ?? ".";
  const prefix = usersPath(
    (Deno.env.get("PREFIX") || "~/.local").replace(/^~(?=\/|$)/, () => home),
  );
  const bin = join(prefix, "bin");
  await withTemporaryDirectory(async (work) => {
    const built = join(work, executableName());
    try {
      await withBundle((bundle) => buildGitgauge(bundle, built));
    } catch (error) {
      if (Deno.build.os === "windows") throw error;
      console.error(`install: cannot compile, which needs denort: ${lastReason(error)}`);
      console.error("install: installing a launcher instead, with its own copy of Deno");
      await installLauncher(prefix);
      return;
    }
    await put(built, join(bin, executableName()));
  });
  await addGitCommand(bin);
  await writeManPages(join(prefix, "share/man/man1"));
  console.log(`Installed ${join(bin, executableName())}`);
  const isOnPath = Deno.env.get("PATH")?.split(delimiter).some((each) => resolve(each) === bin);
  if (!isOnPath) console.log(`Add ${bin} to your PATH.`);
});
