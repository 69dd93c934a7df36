const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * Every index below `count` once, each far from those just before it. Neighbouring views of a scan say nearly the same,
 * so SART converges much faster in this order than in theirs.
 */
export function viewOrder(count: number): number[] {
  const keys = Array.from({ length: count }, (_, turn) => (turn * GOLDEN) % 1);
  const order = new Array<number>(count);
  [...keys.keys()].sort((a, b) => keys[a] - keys[b]).forEach((turn, view) => (order[turn] = view));
  return order;
}
