// How a worker orders a brick's texels. The fastest axis is the one along the patient, which few rays run along. So
// a sample's four texels are two pairs, and the rays of a detector column follow each other through the cache.
import { column, length, type Vec3 } from '../../core/vec.js';
import { sizeOf, type Brick, type Extent } from '../bricks.js';
import type { Texels } from '../encoding.js';
import type { CpuBrick } from './kernels.js';

/** The index axes, from the fastest to the slowest. */
export function axisOrder(indexToWorld: number[]): Vec3 {
  const [x, y, z] = [0, 1, 2].map((k) => column(indexToWorld, k)).map((axis) => Math.abs(axis[2]) / length(axis));
  return z >= Math.max(x, y) ? [2, 0, 1] : y > x ? [1, 0, 2] : [0, 1, 2];
}

export function stridesOf(brick: Brick, [fast, middle, slow]: Vec3): Vec3 {
  const size = sizeOf(brick);
  const strides: Vec3 = [1, 1, 1];
  strides[middle] = size[fast];
  strides[slow] = size[fast] * size[middle];
  return strides;
}

/** Writes so many rows that lie side by side in the brick, which is far quicker than one after the other. */
const ROWS_AT_ONCE = 4;

/** `perRow` texels lie between the rows in `part`. A brick starts empty, and memory that stays so is never touched. */
function scatterRows(texels: Texels, to: number, perX: number, part: Texels, from: number, perRow: number, width: number): void {
  for (let i = from | 0, at = to | 0, end = (from + width) | 0; i < end; i++, at = (at + perX) | 0) {
    const first = part[i];
    const second = part[(i + perRow) | 0];
    const third = part[(i + 2 * perRow) | 0];
    const fourth = part[(i + 3 * perRow) | 0];
    if (first === 0 && second === 0 && third === 0 && fourth === 0) continue;
    texels[at] = first;
    texels[(at + 1) | 0] = second;
    texels[(at + 2) | 0] = third;
    texels[(at + 3) | 0] = fourth;
  }
}

function scatterRow(texels: Texels, to: number, perX: number, part: Texels, from: number, width: number): void {
  for (let i = from | 0, at = to | 0, end = (from + width) | 0; i < end; i++, at = (at + perX) | 0) {
    if (part[i] !== 0) texels[at] = part[i];
  }
}

/** Writes a box of texels, in which x runs fastest, to their places in a new brick. */
export function scatter(part: Texels, box: Extent, { texels, strides, low }: CpuBrick): void {
  const [width, height, depth] = sizeOf(box);
  const start = strides.reduce((sum, stride, axis) => sum + stride * (box.low[axis] - low[axis]), 0);
  for (let y = 0; y < height; y++) {
    for (let z = 0; z < depth; ) {
      const [to, from] = [start + y * strides[1] + z * strides[2], (z * height + y) * width];
      const isBlock = strides[2] === 1 && z + ROWS_AT_ONCE <= depth;
      if (isBlock) scatterRows(texels, to, strides[0], part, from, height * width, width);
      else scatterRow(texels, to, strides[0], part, from, width);
      z += isBlock ? ROWS_AT_ONCE : 1;
    }
  }
}
