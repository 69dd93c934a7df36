import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { transformPoint, type Vec3 } from '../../src/core/vec.js';
import { loadVolume } from '../../src/io/loader/load-volume.js';
import { createVolume } from '../../src/volume/create-volume.js';
import type { Volume } from '../../src/volume/volume.js';
import { sharedPath } from '../support/outside.js';

/** A rotation whose matrix is not symmetric, so that a transposed one shows. */
export const OBLIQUE = [2, 2, -1, -1, 2, 2, 2, -1, 2].map((n) => n / 3);

export function forEachVoxel({ dims, indexToWorld: m }: Volume, visit: (at: Vec3, index: number) => void) {
  for (let k = 0, index = 0; k < dims[2]; k++) {
    for (let j = 0; j < dims[1]; j++) {
      const [x, y, z] = transformPoint(m, [0, j, k]);
      for (let i = 0; i < dims[0]; i++) visit([x + i * m[0], y + i * m[1], z + i * m[2]], index++);
    }
  }
}

/** A volume about the world's origin, with the value of a function at each voxel's centre. */
export function sampled(
  dims: Vec3,
  spacing: Vec3,
  valueAt: (at: Vec3) => number,
  { direction = undefined as number[] | undefined, Type = Int16Array as any, unit = 'hu' as Volume['unit'] } = {},
) {
  const volume = createVolume({ data: new Type(dims[0] * dims[1] * dims[2]), dims, spacing, direction, unit });
  const middle = transformPoint(volume.indexToWorld, dims.map((n) => (n - 1) / 2) as Vec3);
  volume.indexToWorld.splice(12, 3, ...middle.map((n) => -n));
  forEachVoxel(volume, (at, index) => (volume.data[index] = valueAt(at)));
  return volume;
}

export const loadShared = (path: string, options = {}) =>
  loadVolume(new File([readFileSync(sharedPath(`data/${path}`)!)], path.split('/').at(-1)!), options);

export const invalid = (text: RegExp) => ({ code: 'invalid-option', message: expect.stringMatching(text) });
