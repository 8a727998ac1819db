const granted = new Set<string>();

/** Whether Deno grants it without limit. Asking is slow, so a yes is remembered. */
export function hasPermission(name: "env" | "read" | "write" | "run" | "ffi" | "sys"): boolean {
  if (!granted.has(name) && Deno.permissions.querySync({ name }).state === "granted") {
    granted.add(name);
  }
  return granted.has(name);
}
