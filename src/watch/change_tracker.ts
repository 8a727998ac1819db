// Learns from inotify which paths of a repository may have changed. It never judges a change.
import { join } from "../base/paths.ts";
import { listConfig } from "../git/commands/config.ts";
import { submodulePaths } from "../git/commands/ls_files.ts";
import { commonDirectory, type WorkTree } from "../git/files/git_directory.ts";
import type { IndexSnapshot } from "../git/files/index_snapshot.ts";
import {
  dependsOnBranch,
  type InputKind,
  RELOCATING_VARIABLES,
  settingFiles,
  storesRefsElsewhere,
} from "../git/files/status_inputs.ts";
import { type OpenedWorkTree, withSubmodules } from "../git/repository/trust.ts";
import type { Git } from "../git/run/git.ts";
import type { ProcessScope } from "../git/run/scope.ts";
import { GitDirectoryWatcher } from "./git_directory_watcher.ts";
import { FileStamps, typeOfPath } from "./linux/file_stamps.ts";
import type { Inotify, Subscription } from "./linux/inotify.ts";
import type { Libc } from "./linux/libc.ts";
import { CannotWatch, WatchedDirectories } from "./watched_directories.ts";
import { MAX_PATHS, WorkTreeWatcher } from "./work_tree_watcher.ts";

export interface Changes {
  /** From the root. The empty path stands for everything. */
  readonly paths: Set<string>;
  /** What has changed in the git directory of the repository itself. */
  readonly inputs: Set<InputKind>;
}

export function everything(): Changes {
  return { paths: new Set([""]), inputs: new Set() };
}

export interface TrackerOptions {
  readonly watchesIgnored: boolean;
  /** Without, only the git directory is watched. */
  readonly watchesWorkTree: (top: OpenedWorkTree) => boolean;
}

/** The repository itself, or a submodule at any depth. */
interface Member {
  readonly opened: OpenedWorkTree;
  /** Its path from the root. A change inside a submodule is reported as this path. */
  readonly path: string;
  readonly gitDirectories: readonly GitDirectoryWatcher[];
  readonly workTree?: WorkTreeWatcher;
  hasNewIndex: boolean;
}

export class ChangeTracker implements Disposable {
  /** Replaced whenever a ref changes that is not a local branch. */
  otherRefsVersion: object = {};
  /** The repository itself, with the configuration that it had when the watching began. */
  readonly top: OpenedWorkTree;
  readonly libc: Libc;
  readonly #subscription: Subscription;
  readonly #members: Member[] = [];
  #stamps: FileStamps | undefined;
  #changes = everything();

  private constructor(inotify: Inotify, top: OpenedWorkTree) {
    this.top = top;
    this.libc = inotify.libc;
    this.#subscription = inotify.subscribe();
  }

  /** `git` runs at the root. Throws `CannotWatch`. */
  static async open(
    inotify: Inotify,
    git: Git,
    location: WorkTree,
    options: TrackerOptions,
  ): Promise<ChangeTracker> {
    if (RELOCATING_VARIABLES.some((name) => git.variable(name) !== undefined)) {
      throw new CannotWatch();
    }
    const startedAt = Date.now();
    const tracker = new ChangeTracker(inotify, { git, location, config: await listConfig(git) });
    try {
      await tracker.#watch(options, startedAt);
      return tracker;
    } catch (error) {
      tracker[Symbol.dispose]();
      throw error;
    }
  }

  async #watch(options: TrackerOptions, startedAt: number): Promise<void> {
    const { top } = this;
    const stamped: string[] = [];
    const watchesWorkTree = options.watchesWorkTree(top);
    let checkedOut = 0;
    const family = await withSubmodules(top, async (opened) => {
      const { root, gitDir } = opened.location;
      const settings = settingFiles(opened.git, opened.config);
      if (!settings || storesRefsElsewhere(opened.config)) throw new CannotWatch();
      const gitDirectories = [...new Set([gitDir, commonDirectory(gitDir)])]
        .map((directory) => new GitDirectoryWatcher(this.#tree(directory), directory));
      for (const watcher of gitDirectories) watcher.watch();
      const workTree = watchesWorkTree
        ? new WorkTreeWatcher(this.#tree(root), opened, options.watchesIgnored)
        : undefined;
      workTree?.watchTrackedDirectories();
      const gitlinks = workTree
        ? workTree.index?.gitlinks() ?? await submodulePaths(opened.git, opened.location)
        : [];
      const parent = this.#members.findLast((each) =>
        root.startsWith(`${each.opened.location.root}/`)
      );
      parent?.workTree?.submodules.add(root.slice(parent.opened.location.root.length + 1));
      const path = root.slice(top.location.root.length + 1);
      this.#members.push({
        opened,
        path,
        gitDirectories,
        workTree,
        hasNewIndex: false,
      });
      stamped.push(
        ...[
          root,
          gitDir,
          `${gitDir}/config.worktree`,
          `${commonDirectory(gitDir)}/shallow`,
          ...settings,
          ...gitDirectories.flatMap(({ symlinks }) => symlinks),
        ],
        ...gitlinks.flatMap((gitlink) =>
          [".git", ".git/commondir"].map((name) => join(root, `${gitlink}/${name}`))
        ),
      );
      checkedOut += gitlinks.filter((gitlink) =>
        typeOfPath(this.libc, join(root, `${gitlink}/.git`))
      ).length;
      return gitlinks;
    });
    // A `.git` that is not valid yet may become so with no event here, and bring its own settings.
    if (family.length - 1 < checkedOut) throw new CannotWatch();
    this.#stamps = new FileStamps(this.libc, stamped, startedAt);
  }

  #tree(top: string): WatchedDirectories {
    return new WatchedDirectories(this.libc, this.#subscription, top);
  }

  /** The repository and its checked-out submodules. */
  family(scope: ProcessScope): OpenedWorkTree[] {
    return this.#members.map(({ opened }) => ({ ...opened, git: opened.git.inScope(scope) }));
  }

  get index(): IndexSnapshot | null {
    return this.#members[0]?.workTree?.index ?? null;
  }

  /** Whether the settings and the submodules are still those that it was opened with. */
  isValid(): boolean {
    try {
      this.#noteEvents();
    } catch (error) {
      if (!(error instanceof CannotWatch)) throw error;
      this.#giveUp();
    }
    return this.#stamps?.areUnchanged() ?? false;
  }

  get isSettled(): boolean {
    return this.#members.every(({ workTree }) => workTree?.isSettled ?? true);
  }

  /** As of the last `isValid`. */
  get changes(): Changes {
    return this.#changes;
  }

  /** Reads the indexes that have changed. `null`: it is no longer valid. */
  takeChanges(): Changes | null {
    if (!this.isValid()) return null;
    for (const member of this.#members.filter(({ hasNewIndex }) => hasNewIndex)) {
      member.hasNewIndex = false;
      const paths = member.workTree ? member.workTree.readIndex() : [];
      // A new submodule has settings of its own, which must be seen before git enters it.
      if (!paths) return this.#giveUp();
      for (const path of paths) this.#notePath(member, path);
    }
    const changes = this.#changes;
    const isOutdated = changes.paths.size > 0 &&
      this.#members.some(({ workTree }) => workTree?.hasChangedExpansion());
    if (isOutdated) return this.#giveUp();
    this.#changes = { paths: new Set(), inputs: new Set() };
    return changes;
  }

  /** For changes that were taken and then not dealt with. */
  putBack({ paths, inputs }: Changes): void {
    paths.forEach((path) => this.#changes.paths.add(path));
    inputs.forEach((kind) => this.#changes.inputs.add(kind));
  }

  /** The path to ask about for one that differs between two commits of HEAD. */
  pathForCommitted(path: string): string {
    return this.#members[0]?.workTree?.noteTrackedPath(path) ?? path;
  }

  /** Brings the watches up to date. See `WorkTreeWatcher.settle`. */
  async settle(scope: ProcessScope): Promise<{ added: string[]; empty: string[] }> {
    const results = await Promise.all(this.#members.map(async ({ opened, path, workTree }) => {
      const { added = [], empty = [] } = await workTree?.settle(opened.git.inScope(scope)) ?? {};
      return path ? { added: added.length ? [path] : [], empty: [] } : { added, empty };
    }));
    return {
      added: results.flatMap(({ added }) => added),
      empty: results.flatMap(({ empty }) => empty),
    };
  }

  /** From now on it is not valid, and a new tracker has to be opened. */
  #giveUp(): null {
    this.#stamps = undefined;
    return null;
  }

  #noteEvents(): void {
    const events = this.#subscription.takeEvents();
    for (const member of this.#members) {
      if (!events) {
        if (member.gitDirectories.map((watcher) => watcher.watch()).includes(true)) {
          this.#giveUp();
        }
        for (const kind of ["index", "head", "other-refs", "rules"] as const) {
          this.#noteInput(member, kind);
        }
      }
      for (const event of events ?? []) {
        const path = member.workTree?.note(event);
        if (path !== undefined) this.#notePath(member, path);
        for (const watcher of member.gitDirectories) {
          const kind = watcher.note(event);
          if (kind) this.#noteInput(member, kind);
        }
      }
    }
  }

  #noteInput(member: Member, kind: InputKind): void {
    if (kind === "settings" || (kind !== "index" && dependsOnBranch(member.opened.config))) {
      this.#giveUp();
    }
    if (kind === "index") member.hasNewIndex = true;
    if (kind === "rules") member.workTree?.noteUnknownChanges();
    if (kind === "rules" || member.path) this.#notePath(member, "");
    if (member.path) return;
    this.#changes.inputs.add(kind);
    if (kind === "other-refs") this.otherRefsVersion = {};
  }

  #notePath(member: Member, path: string): void {
    const { paths } = this.#changes;
    const concerned = member.path || path;
    paths.add(concerned === ".gitmodules" || paths.size >= MAX_PATHS ? "" : concerned);
  }

  [Symbol.dispose](): void {
    this.#subscription[Symbol.dispose]();
  }
}
