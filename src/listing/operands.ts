import { pathError } from "../base/errors.ts";
import { join, splitLast, withSlashes } from "../base/paths.ts";
import { realPath } from "../base/files.ts";
import { type DiskEntry, typeOf } from "./disk.ts";
import type { ListOptions } from "./report.ts";

export interface Operand extends DiskEntry {
  readonly location: string;
  /** List what is in it. */
  readonly isOpened: boolean;
  /** The real directory that git is asked about, and the operand's name there. */
  readonly parent: string;
  readonly key: string;
}

/** As in ls, a symlink to a directory is followed, except under -d, -l or -F without a final slash. */
export function resolveOperand(cwd: string, name: string, options: ListOptions): Operand {
  try {
    if (name === "") throw new Deno.errors.NotFound("No such file or directory");
    const path = join(cwd, withSlashes(name));
    const last = splitLast(path);
    const namesDirectory = path.endsWith("/") || last.name === "." || last.name === "..";
    const parent = realPath(namesDirectory ? path : last.parent);
    const location = namesDirectory ? parent : join(parent, last.name);
    const own = Deno.lstatSync(location);
    if (namesDirectory && !own.isDirectory) throw new Deno.errors.NotADirectory("Not a directory");
    const followed = own.isSymlink && !options.directory && !options.long && !options.classify &&
      linkedDirectory(location);
    const info = followed || own;
    return {
      name,
      type: typeOf(info),
      info,
      location: followed ? realPath(location) : location,
      isOpened: info.isDirectory && !options.directory,
      parent,
      key: namesDirectory ? "." : last.name,
    };
  } catch (error) {
    throw pathError("access", name, error);
  }
}

function linkedDirectory(link: string): Deno.FileInfo | undefined {
  try {
    const info = Deno.statSync(link);
    return info.isDirectory ? info : undefined;
  } catch {
    return undefined; // It dangles or loops, and is listed as the link that it is.
  }
}
