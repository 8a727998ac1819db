// Paths as text. They use "/" on every platform, as git's do; Windows accepts that.

export const IS_WINDOWS: boolean = Deno.build.os === "windows";

export function withSlashes(path: string): string {
  return IS_WINDOWS ? path.replace(/^\\\\\?\\(?=\w:)/, "").replaceAll("\\", "/") : path;
}

export function isAbsolute(path: string): boolean {
  return path.startsWith("/") || (IS_WINDOWS && /^(\w:[\\/]|\\)/.test(path));
}

/** Leaves `..` alone: only the file system knows where that leads after a symlink. */
export function join(directory: string, path: string): string {
  if (directory === "." || isAbsolute(path)) return path;
  return directory.endsWith("/") ? directory + path : `${directory}/${path}`;
}

export function splitLast(path: string): { parent: string; name: string } {
  const trimmed = path.replace(/(?<=[^/])\/+$/, "");
  const slash = trimmed.lastIndexOf("/");
  if (slash === -1) return { parent: ".", name: trimmed };
  const parent = trimmed.slice(0, slash);
  const isTop = parent === "" || (IS_WINDOWS && /^\w:$/.test(parent));
  return { parent: isTop ? `${parent}/` : parent, name: trimmed.slice(slash + 1) };
}

/** An absolute directory and each one above it. */
export function ancestry(directory: string): string[] {
  const { parent } = splitLast(directory);
  return parent === directory || parent === "." ? [directory] : [directory, ...ancestry(parent)];
}

export function isWithin(path: string, directory: string): boolean {
  return path === directory || path.startsWith(join(directory, ""));
}

/** A path from the root of a work tree, as seen from `prefix` (empty, or ending in "/"). */
export function relativeTo(prefix: string, path: string): string {
  if (prefix === "") return path;
  if (`${path}/` === prefix) return "./";
  let up = "";
  let shared = prefix;
  while (!`${path}/`.startsWith(shared)) {
    shared = shared.slice(0, shared.lastIndexOf("/", shared.length - 2) + 1);
    up += "../";
  }
  return up + path.slice(shared.length) || "./";
}
