import type { Git } from "./git.ts";

export interface ConfigEntry {
  /** Whether the repository itself says so, and not the user. */
  readonly isLocal: boolean;
  /** Such as `file:.git/config`. */
  readonly origin: string;
  /** The section and the name are in lower case; a subsection is as written. */
  readonly key: string;
  readonly value: string;
}

export class Config {
  readonly entries: readonly ConfigEntry[];
  readonly remoteNames: readonly string[];
  readonly #values: ReadonlyMap<string, ConfigEntry[]>;

  constructor(entries: readonly ConfigEntry[]) {
    this.entries = entries;
    this.#values = Map.groupBy(entries, (entry) => entry.key);
    this.remoteNames = [...this.#values.keys()]
      .flatMap((key) => /^remote\.(.+)\.url$/s.exec(key)?.[1] ?? []);
  }

  all(key: string): string[] {
    return this.#values.get(key)?.map((entry) => entry.value) ?? [];
  }

  get(key: string): string | undefined {
    return this.#values.get(key)?.at(-1)?.value;
  }

  /** Of several keys for one setting, the one that was set last counts. */
  flag(...keys: string[]): boolean | undefined {
    const value = this.entries.findLast(({ key }) => keys.includes(key))?.value;
    return value === undefined ? undefined : !/^(?:false|no|off|0+|)$/i.test(value);
  }

  /** Without what the repository says. */
  usersOwn(): Config {
    return new Config(this.entries.filter((entry) => !entry.isLocal));
  }
}

export function readConfig(git: Git): Promise<Config> {
  return git.once("config", () => listConfig(git));
}

/** For a caller who has proof that the configuration has not changed since it was read. */
export function assumeConfig(git: Git, config: Config): void {
  git.once("config", () => Promise.resolve(config));
}

/** From this version of git, an empty `url` takes back the remote's earlier ones. */
const EMPTY_URL_RESETS_SINCE = 46;

async function listConfig(git: Git): Promise<Config> {
  const listing = await git.text(["config", "-z", "--list", "--show-scope", "--show-origin"]);
  const entries = [...listing.matchAll(/([^\0]*)\0([^\0]*)\0([^\0\n]*)(?:\n([^\0]*))?\0/g)];
  const all = entries.map(([, scope, origin, key, value]) => ({
    isLocal: !["system", "global", "command", "unknown"].includes(scope!),
    origin: origin!,
    key: key!,
    value: value ?? "true",
  }));
  const resets = all.filter(({ key, value }) => value === "" && /^remote\..+\.url$/s.test(key));
  if (resets.length === 0 || await git.version() < EMPTY_URL_RESETS_SINCE) return new Config(all);
  return new Config(
    all.filter(({ key }, at) => !resets.some((it) => it.key === key && at <= all.indexOf(it))),
  );
}
