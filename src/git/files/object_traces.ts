// What the way in which objects are stored tells about who wrote them. A clone receives one pack, or
// links the files of a repository on the same machine. Later objects are loose, or in another pack.
import { hasCode } from "../../base/errors.ts";
import { lstatIfPresent, readDirectoryIfPresent } from "../../base/files.ts";
import { isAbsolute } from "../../base/paths.ts";

export interface ObjectTraces {
  /** Whether it is a loose object that no clone brought. */
  isWrittenHere(id: string): boolean;
  /** If so, each object that was not written here came with the clone. */
  readonly hasOnlyClonedPacks: boolean;
  /** Whether it has a pack that is neither its source's file nor marked as a partial clone's. */
  readonly hasOwnPack: boolean;
  /** When that was made, if the disk tells. */
  readonly packMadeAt?: Date | null;
}

/** Only a repack writes these. */
const REPACK_FILE = /\.(?:bitmap|mtimes)$|^multi-pack-index|^loose-/;

export function readObjectTraces(commonDir: string, remoteUrls: readonly string[]): ObjectTraces {
  const objects = `${commonDir}/objects`;
  // A clone records the absolute path of its source, with or without the `.git`.
  const sources = remoteUrls.filter(isAbsolute)
    .flatMap((path) => ["", "/.git", ".git"].map((ending) => `${path}${ending}/objects`));
  const inSources = (file: string): Deno.FileInfo[] =>
    sources.flatMap((source) => lstatIfReadable(`${source}/${file}`) ?? []);
  const isOwn = (file: string): boolean => inSources(file).length === 0;
  const has = (file: string): boolean => lstatIfPresent(`${objects}/${file}`) !== null;

  const files = namesIn(`${objects}/pack`);
  const ownFiles = files.filter((name) => isOwn(`pack/${name}`));
  const isRepacked = ownFiles.some((name) => REPACK_FILE.test(name)) ||
    lstatIfPresent(`${commonDir}/info/refs`) !== null ||
    (has("info/commit-graph") && isOwn("info/commit-graph"));
  const packs = files.filter((name) => name.endsWith(".pack"));
  const [pack] = packs.filter((name) =>
    ownFiles.includes(name) && !files.includes(name.replace(/pack$/, "promisor"))
  );
  // A pack is the clone's only if nothing else can have been.
  const isOfClone = (): boolean =>
    packs.length === 1 && !has("info/alternates") &&
    (sources.length === 0 || looseFolders(commonDir).length === 0);
  return {
    isWrittenHere(id) {
      const file = `${id.slice(0, 2)}/${id.slice(2)}`;
      const ours = lstatIfPresent(`${objects}/${file}`);
      // Even a refused push leaves its objects in the source, but as newer files.
      return ours !== null && inSources(file).every((theirs) => wasMadeAfter(theirs, ours));
    },
    hasOnlyClonedPacks: !isRepacked && (pack === undefined || isOfClone()),
    hasOwnPack: pack !== undefined,
    packMadeAt: pack === undefined ? null : lstatIfPresent(`${objects}/pack/${pack}`)?.birthtime,
  };
}

export function looseObjects(commonDir: string): string[] {
  return looseFolders(commonDir)
    .flatMap((folder) => namesIn(`${commonDir}/objects/${folder}`).map((name) => folder + name))
    .filter((id) => /^[0-9a-f]+$/.test(id));
}

/** Since 2.37, `git gc` can keep objects that nothing holds in a pack of their own. */
export function hasCruftPack(commonDir: string): boolean {
  return namesIn(`${commonDir}/objects/pack`).some((name) => name.endsWith(".mtimes"));
}

function looseFolders(commonDir: string): string[] {
  return namesIn(`${commonDir}/objects`).filter((name) => /^[0-9a-f]{2}$/.test(name));
}

function namesIn(directory: string): string[] {
  return readDirectoryIfPresent(directory)?.map(({ name }) => name) ?? [];
}

function wasMadeAfter(file: Deno.FileInfo, other: Deno.FileInfo): boolean {
  return !!file.birthtime && !!other.birthtime && file.birthtime > other.birthtime;
}

/** A source that may not be read vouches for nothing. */
function lstatIfReadable(path: string): Deno.FileInfo | null {
  try {
    return lstatIfPresent(path);
  } catch (error) {
    if (hasCode(error, "permission-denied", "bad-path")) return null;
    throw error;
  }
}
