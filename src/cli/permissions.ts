/**
 * What the command needs, however it is started. It never needs the network.
 *
 * - run: git, and the shell that finds and stops what a stuck git has started.
 * - read: listings, scans and the git directory.
 * - env: the locale, `NO_COLOR` and git's variables.
 * - write: the file through which the prompt answers fish.
 * - ffi: inotify, for the prompt.
 */
export const PERMISSIONS: readonly string[] = [
  "--no-prompt",
  "--allow-run",
  "--allow-read",
  "--allow-env",
  "--allow-write",
  "--allow-ffi",
];

/** The directory that it is run in may have a deno.json of its own. */
export const DENO_RUN_FLAGS: readonly string[] = [
  "--quiet",
  "--no-config",
  "--no-lock",
  "--no-npm",
  ...PERMISSIONS,
];
