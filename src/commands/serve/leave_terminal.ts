import { hasPermission } from "../../base/permissions.ts";

const C_LIBRARY = Deno.build.os === "darwin" ? "/usr/lib/libSystem.B.dylib" : "libc.so.6";

/**
 * In a session of its own, neither the server nor its gits get the signals of the user's keys, and
 * a terminal that is being closed does not ask whether to end it.
 */
export function leaveTerminal(): void {
  if (!hasPermission("ffi")) return;
  try {
    const library = Deno.dlopen(C_LIBRARY, { setsid: { parameters: [], result: "i32" } });
    library.symbols.setsid();
    library.close();
  } catch {
    // Another C library. The server ignores those signals itself, so it still works.
  }
}
