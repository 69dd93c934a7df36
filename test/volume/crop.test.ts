import { expect, test } from 'vitest';
import type { Vec3 } from '../../src/core/vec.js';
import { cropVolume, type Box } from '../../src/volume/crop.js';
import type { Volume } from '../../src/volume/volume.js';
import { forEachVoxel, invalid, OBLIQUE, sampled } from './support.js';

const ramp = ([x, y, z]: Vec3) => 500 + 7 * x + 3 * y - 5 * z;
const box: Box = { min: [-6.1, 0.2, -9.3], max: [3.3, 8.1, 2.2] };
const inBox = (at: Vec3) => at.every((mm, axis) => mm >= box.min[axis] && mm <= box.max[axis]);

function matter(volume: Volume, wanted: (at: Vec3, value: number) => boolean) {
  const found: string[] = [];
  forEachVoxel(volume, (at, i) => {
    if (wanted(at, volume.data[i])) found.push(`${at.map((mm) => Math.round(mm * 1e3))}: ${volume.data[i]}`);
  });
  return found;
}

test.each([
  ['straight', undefined, Int16Array],
  ['flipped and permuted', [0, -1, 0, 0, 0, 1, -1, 0, 0], Float32Array],
  ['oblique, unsigned', OBLIQUE, Uint16Array],
])('keeps just the voxels in the box, where they were, on a grid that is %s', async (_, direction, Type) => {
  const volume = sampled([24, 20, 16], [1, 1.5, 2], ramp, { direction, Type });
  const cropped = await cropVolume(volume, box);
  const expected = matter(volume, inBox);
  expect(expected.length).toBeGreaterThan(200);
  expect(matter(cropped, (_, value) => value !== -1000)).toEqual(expected);
  expect(cropped.data.length).toBeLessThanOrEqual(expected.length * (direction === OBLIQUE ? 6 : 1));
});

test('takes infinite sides, and a centre that lies on a side', async () => {
  const volume = { ...sampled([5, 5, 5], [0.1, 0.1, 0.1], ramp), description: 'kept' };
  const cropped = await cropVolume(volume, { min: [-Infinity, -Infinity, 0.1], max: [0.1, Infinity, Infinity] });
  expect(cropped).toMatchObject({ dims: [4, 5, 2], description: 'kept' });
});

test.each([
  [{ min: [0, 0], max: [1, 1, 1] }, /box must be/],
  [{ min: [0, NaN, 0], max: [1, 1, 1] }, /box must be/],
  [undefined, /box must be/],
  [{ min: [0, 2, 0], max: [1, 1, 1] }, /above box.max in y/],
  [{ min: [50, 0, 0], max: [60, 1, 1] }, /holds no voxel/],
])('refuses %j', async (bad: any, text) => {
  await expect(cropVolume(sampled([3, 3, 3], [1, 1, 1], ramp), bad)).rejects.toMatchObject(invalid(text));
});
