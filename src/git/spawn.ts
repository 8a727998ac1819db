// The only code that starts a process.
import { settlesWithin } from "../base/async.ts";
import { GitgaugeError, systemReason } from "../base/errors.ts";
import { IS_WINDOWS } from "../base/paths.ts";
import { spawnEnvironment, type Variables } from "./environment.ts";

export interface Launch {
  readonly args: readonly string[];
  readonly cwd?: string;
  readonly variables: Variables;
  readonly stdin: "piped" | "null";
  readonly output: "piped" | "null";
}

const TERM_GRACE_MS = 300;

/** Starts git in a process group of its own, so that its children can be stopped with it. */
export function spawnGit(launch: Launch): Deno.ChildProcess {
  try {
    return new Deno.Command("git", {
      args: [...launch.args],
      cwd: launch.cwd,
      ...spawnEnvironment(launch.variables),
      stdin: launch.stdin,
      stdout: launch.output,
      stderr: launch.output,
      detached: !IS_WINDOWS,
    }).spawn();
  } catch (error) {
    // Under --allow-run=git, Deno refuses to pass on the loader's variables, and names them.
    const refused = error instanceof Deno.errors.NotCapable
      ? error.message.match(/\b(?:LD|DYLD)_\w+/g)?.filter((name) => launch.variables[name] !== "")
      : undefined;
    if (!refused?.length) throw spawnFailure(error, launch.cwd ?? ".");
    const emptied = Object.fromEntries(refused.map((name) => [name, ""]));
    return spawnGit({ ...launch, variables: { ...launch.variables, ...emptied } });
  }
}

function spawnFailure(cause: unknown, cwd: string): GitgaugeError {
  const reason = systemReason(cause);
  if (cause instanceof Deno.errors.NotCapable) {
    return new GitgaugeError("permission-denied", reason, { cause });
  }
  if (/\bcwd\b|working directory/i.test(reason)) {
    return new GitgaugeError("bad-path", `cannot enter '${cwd}': no such directory`, { cause });
  }
  if (cause instanceof Deno.errors.NotFound) {
    const message = "git was not found on PATH; install git 2.30 or later";
    return new GitgaugeError("git-missing", message, { cause });
  }
  return new GitgaugeError("git-failed", `cannot run git in '${cwd}': ${reason}`, { cause });
}

/** Stops git and all that it started. TERM comes first, so that a fetch removes its locks. */
export async function stopGroup(child: Deno.ChildProcess): Promise<void> {
  const group = -child.pid;
  if (IS_WINDOWS) {
    await stopWindowsTree(child);
  } else if (Deno.permissions.querySync({ name: "run" }).state !== "granted") {
    const script = `kill -TERM ${group} && sleep 0.02 && kill -0 ${group} && ` +
      `sleep ${TERM_GRACE_MS / 1000} && kill -KILL ${group}`;
    await spawnAlias(script, "null").status;
  } else if (signalGroup(group, "SIGTERM")) {
    const deadline = performance.now() + TERM_GRACE_MS;
    await settlesWithin(child.status, TERM_GRACE_MS);
    while (signalGroup(group, "SIGCONT") && performance.now() < deadline) {
      await new Promise((resolve) => setTimeout(resolve, 5));
    }
    signalGroup(group, "SIGKILL");
  }
  await child.status;
}

function signalGroup(group: number, signal: Deno.Signal): boolean {
  try {
    Deno.kill(group, signal);
    return true;
  } catch {
    return false; // Nobody is left in it.
  }
}

async function stopWindowsTree(child: Deno.ChildProcess): Promise<void> {
  if (Deno.permissions.querySync({ name: "run", command: "taskkill" }).state === "granted") {
    await new Deno.Command("taskkill", { args: ["/T", "/F", "/PID", `${child.pid}`] }).output();
  }
  try {
    child.kill();
  } catch {
    // It has ended.
  }
}

/**
 * Under --allow-run=git, Deno signals no process group, but a git alias can. The scripts are fixed
 * text and process ids: nothing from a user or a repository reaches them.
 */
function spawnAlias(script: string, stdin: Launch["stdin"]): Deno.ChildProcess {
  const args = ["-c", `alias.gitgauge-stop=!${script}`, "gitgauge-stop"];
  return spawnGit({ args, cwd: "/", variables: {}, stdin, output: "null" });
}

/**
 * Ctrl-C does not reach a group of its own, and a library must not take over its host's signals.
 * So this process is told which groups are running, and stops them if the host dies first.
 */
export class Lifeline {
  readonly #child = spawnAlias(
    'while read -r line; do groups=$line; done; test -z "$groups" || ' +
      `{ kill -TERM $groups; sleep ${TERM_GRACE_MS / 1000}; kill -KILL $groups; }`,
    "piped",
  );
  readonly #writer = this.#child.stdin.getWriter();

  constructor() {
    this.#child.unref();
  }

  guard(pids: readonly number[]): void {
    const line = `${pids.map((pid) => -pid).join(" ")}\n`;
    this.#writer.write(new TextEncoder().encode(line)).catch(() => {});
  }

  async close(): Promise<void> {
    this.guard([]);
    this.#child.ref();
    await this.#writer.close().catch(() => {});
    await this.#child.status;
  }
}
