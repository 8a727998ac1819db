import { hasPermission } from "./permissions.ts";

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
