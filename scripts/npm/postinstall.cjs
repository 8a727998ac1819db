// Puts the executable in the wrapper's place, so that a run does not have to start Node.
const { copyFileSync, linkSync, renameSync, rmSync } = require("node:fs");
const { env, pid, platform } = require("node:process");
const { locate } = require("./locate.cjs");

const command = `${__dirname}/gitgauge`;
const temporary = `${command}.${pid}`;

function replaceWrapper() {
  const executable = locate();
  try {
    linkSync(executable, temporary);
  } catch {
    copyFileSync(executable, temporary);
  }
  renameSync(temporary, command);
}

// npm links to the command, except on Windows. Other installers may hand it to Node.
if (platform !== "win32" && env.npm_config_user_agent?.startsWith("npm/")) {
  try {
    replaceWrapper();
  } catch (error) {
    // The wrapper stays. It either works or gives the same reason.
    console.error(`gitgauge: ${error.message}`);
  } finally {
    // Renaming a file onto another link to itself leaves both, as in `npm rebuild`.
    rmSync(temporary, { force: true });
  }
}
