/** Deno's name for each system that a release is made for, and npm's. */
export const TARGETS = [
  { name: "x86_64-unknown-linux-gnu", os: "linux", cpu: "x64" },
  { name: "aarch64-unknown-linux-gnu", os: "linux", cpu: "arm64" },
  { name: "x86_64-apple-darwin", os: "darwin", cpu: "x64" },
  { name: "aarch64-apple-darwin", os: "darwin", cpu: "arm64" },
  { name: "x86_64-pc-windows-msvc", os: "win32", cpu: "x64" },
] as const;

export type Target = typeof TARGETS[number];

export function chooseTargets(named: string[]): readonly Target[] {
  const names: string[] = TARGETS.map(({ name }) => name);
  const wrong = named.find((name) => !names.includes(name));
  if (wrong !== undefined) throw new Error(`unknown target '${wrong}'; use ${names.join(", ")}`);
  const targets = TARGETS.filter(({ name }) => !named.length || named.includes(name));
  // Deno would put that one runtime into the archive of every platform.
  if (Deno.env.get("DENORT_BIN") && targets.length > 1) {
    throw new Error("DENORT_BIN is the runtime of one target: name that target, or unset it");
  }
  return targets;
}
