/**
 * The first index in [`low`, `high`) where `isBefore` is false, or `high` if there is none.
 * `isBefore` must be true up to some index and false after it.
 */
export function binarySearch(
  low: number,
  high: number,
  isBefore: (index: number) => boolean,
): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
