#!/usr/bin/env node
// The package's command, until postinstall.cjs puts the executable in its place.
const { spawn } = require("node:child_process");
const { signals } = require("node:os").constants;
const process = require("node:process");
const { locate } = require("./locate.cjs");

function fail(error) {
  console.error(`gitgauge: ${error.message}`);
  process.exit(4);
}

function endLikeChild(code, signal) {
  if (!signal) process.exit(code);
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  // Node ignores SIGPIPE.
  process.exit(128 + signals[signal]);
}

try {
  const child = spawn(locate(), process.argv.slice(2), { stdio: "inherit" });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    // On Windows the console has told the child already, and `kill` would not let it clean up.
    process.on(signal, () => process.platform === "win32" || child.kill(signal));
  }
  child.on("error", fail).on("exit", endLikeChild);
} catch (error) {
  fail(error);
}
