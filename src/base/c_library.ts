import { hasPermission } from "./permissions.ts";

const PATH = Deno.build.os === "darwin" ? "/usr/lib/libSystem.B.dylib" : "libc.so.6";

/** For the system calls that Deno lacks. `null` without the permission, the library or a call. */
export function openCLibrary<const Calls extends Deno.ForeignLibraryInterface>(
  calls: Calls,
): Deno.DynamicLibrary<Calls> | null {
  if (Deno.build.os === "windows" || !hasPermission("ffi")) return null;
  try {
    return Deno.dlopen(PATH, calls);
  } catch {
    return null;
  }
}
