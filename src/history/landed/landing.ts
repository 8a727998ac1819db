/** How all the work of a branch came into the base's history. */
export interface Landing {
  /** The base contains the commits, has a copy of each, or got their change in other commits. */
  readonly how: "merged" | "rebased" | "squashed";
  /** The base's commit with which the work was complete; for `merged`, the branch's tip. */
  readonly commit: string;
}

export interface Landings {
  readonly byTip: ReadonlyMap<string, Landing>;
  /** Whether a limit left commits of the base out. */
  readonly isPartial: boolean;
  /** Whether missing objects may hide a landing. */
  readonly lacksObjects: boolean;
}
