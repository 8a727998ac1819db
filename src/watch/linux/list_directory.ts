import { cString, type Libc, NONBLOCK_CLOEXEC } from "./libc.ts";

const [DT_UNKNOWN, DT_DIR, DT_LNK] = [0, 4, 10];

/** ext2 to ext4, XFS, Btrfs, tmpfs, overlayfs, ZFS, F2FS. Others may change without an event. */
const LOCAL_FILE_SYSTEMS = [
  0xef53,
  0x58465342,
  0x9123683e,
  0x01021994,
  0x794c7630,
  0x2fc12fc1,
  0xf2f52010,
];

export interface DirectoryContents {
  readonly directories: string[];
  readonly links: string[];
  /** Whether it holds anything but directories. */
  readonly hasFiles: boolean;
}

/** Unlike Deno.readDir, with every name. `null` if unreadable or not on a local file system. */
export function listLocalDirectory(libc: Libc, directory: string): DirectoryContents | null {
  const [directories, links]: [string[], string[]] = [[], []];
  let [hasFiles, hasUnknown] = [false, false];
  const isRead = readEntries(libc, directory, (type, nameStart) => {
    if (type === DT_DIR) directories.push(libc.nameAt(nameStart));
    else hasFiles = true;
    if (type === DT_LNK) links.push(libc.nameAt(nameStart));
    hasUnknown ||= type === DT_UNKNOWN;
  });
  if (!isRead || hasUnknown) return null;
  return {
    directories: directories.filter((name) => name !== "." && name !== ".."),
    links,
    hasFiles,
  };
}

export function listNames(libc: Libc, directory: string): string[] {
  const names: string[] = [];
  readEntries(libc, directory, (_, nameStart) => names.push(libc.nameAt(nameStart)));
  return names;
}

/** Returns whether it got to the end. */
function readEntries(
  { calls, buffer, view }: Libc,
  directory: string,
  onEntry: (type: number, nameStart: number) => void,
): boolean {
  const descriptor = calls.open(cString(directory), NONBLOCK_CLOEXEC);
  if (descriptor < 0) return false;
  try {
    if (calls.fstatfs(descriptor, buffer) < 0) return false;
    if (!LOCAL_FILE_SYSTEMS.includes(view.getUint32(0, true))) return false;
    for (let end; (end = calls.getdents64(descriptor, buffer, buffer.length));) {
      if (end < 0) return false;
      for (let at = 0; at < end; at += view.getUint16(at + 16, true)) {
        onEntry(view.getUint8(at + 18), at + 19);
      }
    }
    return true;
  } finally {
    calls.close(descriptor);
  }
}
