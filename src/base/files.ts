// Reading files that may be missing.
import { hasCode, pathError } from "./errors.ts";
import { decodeExact } from "./names.ts";
import { withSlashes } from "./paths.ts";

function unlessMissing<T>(path: string, read: (path: string) => T): T | null {
  try {
    return read(path);
  } catch (error) {
    const { NotFound, NotADirectory } = Deno.errors;
    if (error instanceof NotFound || error instanceof NotADirectory) return null;
    throw pathError("read", path, error);
  }
}

export function lstatIfPresent(path: string): Deno.FileInfo | null {
  return unlessMissing(path, Deno.lstatSync);
}

/** Only regular files count: a named pipe in a git directory would block the read for ever. */
export function readBytesIfPresent(path: string): Uint8Array | null {
  return unlessMissing(path, () => Deno.statSync(path).isFile ? Deno.readFileSync(path) : null);
}

export function readTextIfPresent(path: string): string | null {
  const bytes = readBytesIfPresent(path);
  return bytes && decodeExact(bytes);
}

export function readDirectoryIfPresent(path: string): Deno.DirEntry[] | null {
  return unlessMissing(path, () => [...Deno.readDirSync(path)]);
}

export function realPathIfPresent(path: string): string | null {
  return unlessMissing(path, resolve);
}

export function realPath(path: string): string {
  try {
    return resolve(path);
  } catch (error) {
    throw pathError("access", path, error);
  }
}

/** Deno drops `link/..` from a path as text, so what precedes each `..` is resolved first. */
function resolve(path: string): string {
  const [, before, after] = /^(.+)\/\.\.(\/.*)?$/s.exec(path) ?? [];
  const plain = before === undefined ? path : `${resolve(before)}/..${after ?? ""}`;
  return withSlashes(Deno.realPathSync(plain));
}

/** `undefined` where Deno's permissions do not allow the reading. */
export function unlessDenied<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!hasCode(error, "permission-denied")) throw error;
  }
}

/** False also where that cannot be told. */
export function isSymlink(path: string): boolean {
  try {
    return Deno.lstatSync(path).isSymlink;
  } catch {
    return false;
  }
}
