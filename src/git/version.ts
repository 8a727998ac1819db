import { GitgaugeError } from "../base/errors.ts";
import type { Git } from "./git.ts";

const OLDEST_SUPPORTED = 30;

/** By `PATH`, which decides which git runs. */
const known = new Map<string | undefined, number>();

/** The N of git 2.N; later major versions count on from 1000. Fails if git is too old. */
export async function gitVersion(git: Git): Promise<number> {
  const path = git.variable("PATH");
  const remembered = known.get(path);
  if (remembered !== undefined) return remembered;
  const banner = await git.withoutWarnings().text(["--version"]);
  const [found, major, minor] = /(\d+)\.(\d+)[\d.]*/.exec(banner) ?? [];
  if (!found) throw new GitgaugeError("git-failed", "git --version gave no version number");
  const version = (Number(major) - 2) * 1000 + Number(minor);
  if (version < OLDEST_SUPPORTED) {
    const message = `git ${found} is too old; gitgauge needs git 2.${OLDEST_SUPPORTED} or later`;
    throw new GitgaugeError("git-too-old", message);
  }
  known.set(path, version);
  return version;
}
