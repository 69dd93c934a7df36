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

/** Writes a box of texels, in which x runs fastest, to their places in the brick. */
export function scatter(part: Texels, box: Extent, { texels, strides, low }: CpuBrick): void {
  const [width, height, depth] = sizeOf(box);
  const start = strides.reduce((sum, stride, axis) => sum + stride * (box.low[axis] - low[axis]), 0);
  const perX = strides[0];
  for (let y = 0; y < height; y++) {
    for (let z = 0; z < depth; z++) {
      let to = start + y * strides[1] + z * strides[2];
      for (let i = (z * height + y) * width, end = i + width; i < end; i++, to += perX) texels[to] = part[i];
    }
  }
}
