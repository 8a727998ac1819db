/** Calls `read` when first asked, and gives the same answer from then on. */
export function lazy<T>(read: () => T): () => T {
  let known: { value: T } | undefined;
  return () => (known ??= { value: read() }).value;
}
