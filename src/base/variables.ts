/** Never prompts: without the permission, a variable reads as unset. */
export function environmentVariable(name: string): string | undefined {
  if (Deno.permissions.querySync({ name: "env", variable: name }).state !== "granted") return;
  try {
    return Deno.env.get(name);
  } catch {
    return undefined; // Its value is not UTF-8.
  }
}
