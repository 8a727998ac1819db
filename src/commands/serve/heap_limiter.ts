// Under steady work, V8 lets garbage double the memory of a server that lives as long as its shell.

type Collect = (options: { type: "major"; flavor: "last-resort" }) => void;

const REPLIES_BETWEEN_COLLECTIONS = 50;

/** The result is to be called after each reply, when the shell is no longer waiting. */
export function heapLimiter(): () => void {
  const { gc } = globalThis as { gc?: Collect };
  let replies = 0;
  return () => {
    if (++replies % REPLIES_BETWEEN_COLLECTIONS !== 0) return;
    // Only this flavour also gives the memory back.
    setTimeout(() => gc?.({ type: "major", flavor: "last-resort" }));
  };
}
