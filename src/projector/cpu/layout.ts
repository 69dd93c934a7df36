// How a worker orders a brick's texels. The fastest axis is the one along the patient, which few rays run along. So
// a sample's four texels are two pairs, and the rays of a detector column follow each other through the cache.
import { column, length, type Vec3 } from '../../core/vec.js';
import { sizeOf, type Brick, type Extent } from '../bricks.js';
import type { Texels } from '../encoding.js';
import { levelOf } from '../statistics.js';
import { STAGING_BYTES, type HeldBrick } from './heap.js';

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

/** A brick starts empty, and memory that stays so is never touched. */
function scatterRow(texels: Texels, to: number, perX: number, row: Texels | Int16Array, offset: number): void {
  const floor = offset ? 0 : -Infinity;
  for (let x = 0, at = to | 0; x < row.length; x++, at = (at + perX) | 0) {
    const texel = row[x] + offset;
    if (texel > floor && texel !== 0) texels[at] = texel;
  }
}

/**
 * Writes a box of texels, in which x runs fastest, to their places in a new brick. An `Int16Array` holds Hounsfield
 * units, which become levels on the way.
 */
export function scatter(part: Texels | Int16Array, box: Extent, { texels, strides, low, place }: HeldBrick): void {
  const [width, height, depth] = sizeOf(box);
  const start = strides.reduce((sum, stride, axis) => sum + stride * (box.low[axis] - low[axis]), 0);
  const offset = part instanceof Int16Array ? levelOf(0, 'hu') : 0;
  const bytes = 2 * width * height * depth;
  if (
    place &&
    part.BYTES_PER_ELEMENT === 2 &&
    strides[2] === 1 &&
    Math.min(width, depth) >= 8 &&
    bytes <= STAGING_BYTES
  ) {
    const { simd, address } = place;
    const staging = simd.HEAP.value;
    new Uint8Array(simd.memory.buffer, staging, bytes).set(new Uint8Array(part.buffer, 0, bytes));
    for (let y = 0; y < height; y++) {
      const to = address + 2 * (start + y * strides[1]);
      simd.scatterPlane(staging + 2 * y * width, 2 * width * height, to, 2 * strides[0], width, depth, offset);
    }
    return;
  }
  for (let y = 0; y < height; y++) {
    for (let z = 0; z < depth; z++) {
      const from = (z * height + y) * width;
      scatterRow(
        texels,
        start + y * strides[1] + z * strides[2],
        strides[0],
        part.subarray(from, from + width),
        offset,
      );
    }
  }
}
