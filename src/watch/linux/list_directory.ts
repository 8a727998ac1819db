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
  const { calls, buffer, view } = libc;
  const descriptor = calls.open(cString(directory), NONBLOCK_CLOEXEC);
  if (descriptor < 0) return null;
  try {
    if (calls.fstatfs(descriptor, buffer) < 0) return null;
    if (!LOCAL_FILE_SYSTEMS.includes(view.getUint32(0, true))) return null;
    const [directories, links]: [string[], string[]] = [[], []];
    let hasFiles = false;
    for (let end; (end = calls.getdents64(descriptor, buffer, buffer.length));) {
      if (end < 0) return null;
      for (let at = 0; at < end; at += view.getUint16(at + 16, true)) {
        const type = buffer[at + 18];
        if (type === DT_UNKNOWN) return null;
        if (type === DT_DIR) directories.push(libc.nameAt(at + 19));
        else hasFiles = true;
        if (type === DT_LNK) links.push(libc.nameAt(at + 19));
      }
    }
    return {
      directories: directories.filter((name) => name !== "." && name !== ".."),
      links,
      hasFiles,
    };
  } finally {
    calls.close(descriptor);
  }
}
