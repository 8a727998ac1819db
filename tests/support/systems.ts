// What a test can be about. On a system without that, it has no case, which is not a skip.
const { os } = Deno.build;

export interface Subject {
  readonly about: string;
  readonly isHere: boolean;
}

export const WINDOWS = { about: "Windows", isHere: os === "windows" };
export const POSIX = { about: "states that bash and POSIX tools build", isHere: os !== "windows" };
export const RAW_NAMES = { about: "file names that are not UTF-8", isHere: os === "linux" };
export const INOTIFY = linuxOnly("inotify");

export function linuxOnly(what: string): Subject {
  return { about: `Linux's ${what}`, isHere: os === "linux" };
}

/** Says why, if it does not. */
export function applies(name: string, subjects: readonly Subject[]) {
  const absent = subjects.find(({ isHere }) => !isHere);
  if (absent) console.log(`does not apply here: "${name}" is about ${absent.about}`);
  return !absent;
}
