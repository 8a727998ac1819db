const granted = new Set<string>();

/** Whether Deno grants it without limit. Asking is slow, so a yes is remembered. */
export function hasPermission(name: "env" | "read" | "run" | "ffi"): boolean {
  if (!granted.has(name) && Deno.permissions.querySync({ name }).state === "granted") {
    granted.add(name);
  }
  return granted.has(name);
}

/** Never prompts: without the permission, a variable reads as unset. */
export function environmentVariable(name: string): string | undefined {
  const maySee = hasPermission("env") ||
    Deno.permissions.querySync({ name: "env", variable: name }).state === "granted";
  try {
    return maySee ? Deno.env.get(name) : undefined;
  } catch {
    return undefined; // Its value is not UTF-8.
  }
}
