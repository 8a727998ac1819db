/**
 * The command runs git and a shell, reads files and the environment, writes its answers to fish, and
 * calls inotify. It has no use for the network. But under any narrower list than all, Deno refuses
 * UNC paths and those under /dev, such as a repository in /dev/shm.
 */
const PERMISSIONS = ["--no-prompt", "--allow-all"];

/**
 * `gc` is for the prompt's server. V8 would let the space for new objects grow to 64 MB, which gains
 * no speed here.
 */
export const RUNTIME_FLAGS: readonly string[] = [
  ...PERMISSIONS,
  "--v8-flags=--expose-gc,--max-semi-space-size=8",
];

/** The directory that it is run in may have a deno.json of its own. */
export const DENO_RUN_FLAGS: readonly string[] = [
  "--quiet",
  "--no-config",
  "--no-lock",
  "--no-npm",
  ...RUNTIME_FLAGS,
];
