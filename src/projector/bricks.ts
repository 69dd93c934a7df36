// One mechanism serves texture limits, scarce memory and the CPU's workers: the volume is cut into bricks.
// Neighbours share the plane of voxels between them, so each sample is interpolated whole within one brick. Padding
// each with zeros would serve the plain sum too, but not the excess over a knee, which is not linear.
import type { Vec3 } from '../core/vec.js';
import { hullOf, type Hull } from './hull.js';
import type { VoxelStatistics } from './statistics.js';

export interface Brick {
  /** It holds the voxels from `low` to `high`, both included. The outermost ones are empty, even beyond the grid. */
  low: Vec3;
  high: Vec3;
  hull: Hull;
}

/** Some voxels, from `low` to `high`, both included. */
export type Extent = Pick<Brick, 'low' | 'high'>;

export interface BrickLimits {
  /** The most voxels along one axis, and in all. */
  maxSide: number;
  maxVoxels: number;
  /** Cut into at least so many, as far as the slices allow. */
  minCount?: number;
}

/** Below this, the shared planes would be too large a part of a brick. */
const THIN = 16;

export const sizeOf = ({ low, high }: Extent): Vec3 => high.map((end, axis) => end - low[axis] + 1) as Vec3;

export const voxelsIn = (brick: Extent): number => sizeOf(brick).reduce((a, b) => a * b);

/** How many parts to cut each axis into. Slices go first: most rays run along them, and so meet few bricks. */
function partsFor(spans: Vec3, { maxSide, maxVoxels, minCount = 1 }: BrickLimits): number[] {
  const parts = spans.map((span) => Math.ceil(span / (maxSide - 1)));
  parts[2] = Math.max(parts[2], Math.min(minCount, spans[2]));
  for (;;) {
    const [x, y, z] = spans.map((span, axis) => Math.ceil(span / parts[axis]) + 1);
    if (x * y * z <= maxVoxels) return parts;
    parts[z > THIN || z >= Math.max(x, y) ? 2 : y >= x ? 1 : 0]++;
  }
}

/** Cuts the part of the volume that is not empty into bricks of about one size, and leaves out the empty ones. */
export async function cutBricks(
  statistics: VoxelStatistics,
  limits: BrickLimits,
  signal?: AbortSignal,
): Promise<Brick[]> {
  const { box } = statistics;
  if (!box) return [];
  const spans = sizeOf(box).map((size) => size + 1) as Vec3;
  const parts = partsFor(spans, limits);
  const cornerAt = (...cuts: Vec3): Vec3 =>
    cuts.map((cut, axis) => box.low[axis] - 1 + Math.round((cut * spans[axis]) / parts[axis])) as Vec3;

  const bricks: Brick[] = [];
  for (let z = 0; z < parts[2]; z++) {
    for (let y = 0; y < parts[1]; y++) {
      for (let x = 0; x < parts[0]; x++) {
        const [low, high] = [cornerAt(x, y, z), cornerAt(x + 1, y + 1, z + 1)];
        const hull = await hullOf(statistics, low, high, signal);
        if (hull) bricks.push({ low, high, hull });
      }
    }
  }
  return bricks;
}
