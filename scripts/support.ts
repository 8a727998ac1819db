// What the tasks share.
import { fileURLToPath } from "node:url";
import { dirname, resolve } from "node:path";

export const CHECKOUT = dirname(dirname(fileURLToPath(import.meta.url)));

/** Set by ./task where JSR is out of reach. */
export const IMPORT_MAP: string | undefined = Deno.env.get("GITGAUGE_IMPORT_MAP") || undefined;

/** A task runs in the checkout, but the user's paths start from where they typed it. */
export function usersPath(path: string): string {
  return resolve(Deno.env.get("INIT_CWD") ?? ".", path);
}

/** Returns stdout. A failure is thrown with what the program said. */
export async function run(program: string, args: string[], cwd = CHECKOUT): Promise<string> {
  const env = { NO_COLOR: "1", RUST_BACKTRACE: "0" };
  const output = await new Deno.Command(program, { args, cwd, env, stdin: "null" }).output();
  if (output.success) return new TextDecoder().decode(output.stdout);
  throw new Error(new TextDecoder().decode(output.stderr).trim() || `${program} failed`);
}

export async function withTemporaryDirectory<T>(work: (path: string) => Promise<T>): Promise<T> {
  const path = await Deno.makeTempDir({ prefix: "gitgauge-" });
  try {
    return await work(path);
  } finally {
    await Deno.remove(path, { recursive: true });
  }
}

/** By renaming, because the old file may be running as some shell's prompt. */
export async function put(source: string, destination: string): Promise<void> {
  await Deno.mkdir(dirname(destination), { recursive: true });
  await Deno.copyFile(source, `${destination}.new`);
  await Deno.rename(`${destination}.new`, destination);
}

/** Deno prints a numbered chain of causes, of which the last says most. */
export function lastReason(error: unknown): string {
  return reasonOf(error).replace(/^[^]*\n/, "").replace(/^\s*\d+: /, "");
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export async function task(name: string, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    console.error(`${name}: ${reasonOf(error)}`);
    Deno.exit(4);
  }
}
