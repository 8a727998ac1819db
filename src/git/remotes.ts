// What the configuration says about remotes.
import type { Config } from "./config.ts";

export function remoteNames(config: Config): string[] {
  const names = config.entries.flatMap(({ key }) => /^remote\.(.+)\.url$/s.exec(key)?.[1] ?? []);
  return [...new Set(names)];
}

/** Those that `git fetch --all` takes. */
export function fetchedRemotes(config: Config): string[] {
  return remoteNames(config).filter((name) =>
    !(config.flag(`remote.${name}.skipfetchall`) ?? config.flag(`remote.${name}.skipdefaultupdate`))
  );
}

export function splitRefspec(refspec: string): { source: string; destination?: string } {
  const [source = "", destination] = refspec.replace(/^\+/, "").split(":");
  return { source, destination };
}

function destinations(config: Config, remote: string): string[] {
  return config.all(`remote.${remote}.fetch`).flatMap((refspec) =>
    splitRefspec(refspec).destination || []
  );
}

/** Whether it writes only in a folder of its own, so that pruning it takes nobody else's refs. */
export function keepsToItself(config: Config, remote: string): boolean {
  const isInside = (ref: string): boolean => ref.startsWith(`refs/remotes/${remote}/`);
  return remoteNames(config).every((name) =>
    destinations(config, name).every((ref) => isInside(ref) === (name === remote))
  );
}

/** As in a mirror, where a fetch throws away the commits that were not pushed. */
export function overwritesBranches(config: Config, remote: string): boolean {
  return destinations(config, remote).some((ref) => !/^refs\/(?!heads\/)[^*/]+\//.test(ref));
}
