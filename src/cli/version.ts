/** The same as in deno.json, which a module run from a URL does not have. */
export const VERSION = "0.1.0";

/** What `--version` prints. Only stand-ins/mark.ts leaves a note, which gets a line of its own. */
export function versionText(): string {
  const note: unknown = Reflect.get(globalThis, Symbol.for("gitgauge.buildNote"));
  return `gitgauge ${VERSION}\n${note ? `${note}\n` : ""}`;
}
