import type { CommitChanges, PathChange, TreeChanges } from "../../git/tree_changes.ts";

export interface BaseCommit extends CommitChanges {
  readonly id: string;
  /** Its number in the graph. */
  readonly number: number;
  /** Higher than that of any of its ancestors. */
  readonly order: number;
}

export interface Candidate {
  readonly commit: BaseCommit;
  /** Its changes, under the names that the files have on the branch. */
  readonly made: TreeChanges;
}

/** Keeps the commits of the base that touch only paths that some branch touches. */
export class BaseCommits {
  readonly #wanted: ReadonlySet<string>;
  /** For a path that the base has renamed, its earlier names. */
  readonly #formerNames = new Map<string, string[]>();
  /** Each commit stands under its first path, and under that path's earlier names. */
  readonly #byPath = new Map<string, BaseCommit[]>();
  readonly #emptyByAuthorship = new Map<string, BaseCommit>();

  constructor(wantedPaths: ReadonlySet<string>) {
    this.#wanted = wantedPaths;
  }

  /** Oldest first. */
  add(commit: BaseCommit): void {
    const paths = [...commit.changes.keys()];
    if (paths.length === 0) return void this.#emptyByAuthorship.set(commit.authorship, commit);
    if (paths.every((path) => this.#isWanted(path))) {
      for (const name of this.#namesOf(paths[0]!)) {
        if (this.#byPath.has(name)) this.#byPath.get(name)!.push(commit);
        else this.#byPath.set(name, [commit]);
      }
    }
    this.#noteRenames(commit.changes);
  }

  /** The commits that touch no path outside `changes`, oldest first. */
  within(changes: TreeChanges): Candidate[] {
    const commits = new Set([...changes.keys()].flatMap((path) => this.#byPath.get(path) ?? []));
    return [...commits].sort((a, b) => a.order - b.order).flatMap((commit) => {
      if (commit.changes.size > changes.size) return [];
      const made = new Map<string, PathChange>();
      for (const [path, change] of commit.changes) {
        const name = this.#namesOf(path).find((name) => changes.has(name));
        if (name === undefined || made.has(name)) return [];
        made.set(name, change);
      }
      return { commit, made };
    });
  }

  emptyCommit(authorship: string): BaseCommit | undefined {
    return this.#emptyByAuthorship.get(authorship);
  }

  #namesOf(path: string): string[] {
    return [path, ...this.#formerNames.get(path) ?? []];
  }

  #isWanted(path: string): boolean {
    return this.#wanted.has(path) || this.#formerNames.has(path);
  }

  /** A guess is enough, since the contents decide: the same id, the same name, or the only pair. */
  #noteRenames(changes: TreeChanges): void {
    const deleted = [...changes].filter(([path, { after }]) => !after && this.#isWanted(path));
    if (deleted.length === 0) return;
    const added = [...changes].filter(([, { before }]) => !before);
    const fileName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
    const byContent = new Map(added.map(([path, { after }]) => [after, path]));
    const byName = new Map(added.map(([path]) => [fileName(path), path]));
    for (const [path, { before }] of deleted) {
      const target = byContent.get(before) ?? byName.get(fileName(path)) ??
        (changes.size === 2 ? added[0]?.[0] : undefined);
      if (target !== undefined) this.#formerNames.set(target, this.#namesOf(path));
    }
  }
}
