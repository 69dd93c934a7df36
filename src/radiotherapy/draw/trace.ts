import type { Vec2 } from '../../geometry/fields.js';

/**
 * The loops between set and unset cells of a grid, by marching squares, in coordinates where cell (0, 0) has its centre
 * at the origin. All outside the grid is unset. The steps of the grid are smoothed by less than half a cell.
 */
export function traceMask(mask: Uint8Array, width: number, height: number): Vec2[][] {
  const at = (x: number, y: number): boolean => x >= 0 && y >= 0 && x < width && y < height && mask[y * width + x] > 0;
  // A loop's points lie midway between two cells, so their doubled coordinates are whole numbers.
  const stride = 2 * width + 4;
  const next = new Map<number, number>();
  for (let y = -1; y < height; y++) {
    for (let x = -1; x < width; x++) {
      const first = at(x, y);
      if (first === at(x + 1, y) && first === at(x + 1, y + 1) && first === at(x, y + 1)) continue;
      const corners = [first, at(x + 1, y), at(x + 1, y + 1), at(x, y + 1)];
      const origin = (2 * y + 2) * stride + 2 * x + 2;
      const sides = [origin + 1, origin + stride + 2, origin + 2 * stride + 1, origin + stride];
      // Going round the square, join each side that enters the set cells to the next one that leaves them.
      for (let side = 0; side < 4; side++) {
        if (corners[side] || !corners[(side + 1) % 4]) continue;
        let exit = side + 1;
        while (corners[(exit + 1) % 4]) exit++;
        next.set(sides[side], sides[exit % 4]);
      }
    }
  }
  const loops: Vec2[][] = [];
  for (const start of next.keys()) {
    const loop: Vec2[] = [];
    for (let key = start; next.has(key);) {
      loop.push([(key % stride) / 2 - 1, Math.floor(key / stride) / 2 - 1]);
      const following = next.get(key)!;
      next.delete(key);
      key = following;
    }
    const mean = (i: number, axis: number): number =>
      (loop.at(i - 1)![axis] + loop[i][axis] + loop[(i + 1) % loop.length][axis]) / 3;
    loops.push(loop.map((_, i) => [mean(i, 0), mean(i, 1)]));
  }
  return loops;
}
