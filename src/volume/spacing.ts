import { affineOf, column, normalize, scale, type Vec3 } from '../core/vec.js';
import type { Volume } from './volume.js';

/** The volume with these millimetres from voxel to voxel, and no doubt of them. Its first voxel and its directions stay. */
export function withSpacing(volume: Volume, spacing: Vec3): Volume {
  const [x, y, z] = spacing.map((mm, axis) => scale(normalize(column(volume.indexToWorld, axis)), mm));
  return {
    ...volume,
    indexToWorld: affineOf(x, y, z, column(volume.indexToWorld, 3)),
    warnings: volume.warnings.filter(({ code }) => code !== 'unknown-spacing' && code !== 'doubtful-spacing'),
  };
}
