import { expect, test } from 'vitest';
import { transformPoint } from '../../src/core/vec.js';
import { sheppLogan } from '../../src/phantom/shepp-logan.js';
import { densityAt, TABLE } from './published-phantom.js';

test.each([1, 7, 24])('each of %i³ voxels is the mean of its 5³ samples', async (size) => {
  const { data } = await sheppLogan(size);
  const sums = new Float64Array(size ** 3);
  const at = (sample) => (2 * sample + 1) / (5 * size) - 1;
  const voxel = (sample) => Math.floor(sample / 5);
  for (let k = 0; k < 5 * size; k++) {
    for (let j = 0; j < 5 * size; j++) {
      for (let i = 0; i < 5 * size; i++) {
        sums[voxel(i) + size * (voxel(j) + size * voxel(k))] += densityAt(at(i), at(j), at(k));
      }
    }
  }
  expect(Math.max(...sums.map((sum, i) => Math.abs(sum / 125 - data[i])))).toBeLessThan(1e-7);
});

test('it fills 256 mm about the origin, with the mass of its ellipsoids and nothing below 0', async () => {
  const fractions = [];
  const volume = await sheppLogan(128, { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(volume).toMatchObject({ dims: [128, 128, 128], unit: 'relative' });
  expect(transformPoint(volume.indexToWorld, [-0.5, 63.5, 127.5])).toEqual([-128, 0, 128]);
  const data = volume.data as Float32Array;
  const mass = TABLE.reduce((sum, [value, a, b, c]) => sum + (value * 4 * Math.PI * a * b * c) / 3, 0);
  expect(data.reduce((sum, value) => sum + value) / 64 ** 3 / mass).toBeCloseTo(1, 3);
  expect(data.every((value) => value >= 0)).toBe(true);
  expect(fractions.at(-1)).toBe(1);
});

test('a bad size is refused, and a signal stops the work', async () => {
  for (const size of [0, -4, 2.5, NaN, '64', undefined]) {
    await expect(sheppLogan(size as number)).rejects.toMatchObject({ code: 'invalid-option' });
  }
  await expect(sheppLogan(1025)).rejects.toMatchObject({ code: 'too-large' });
  const stop = new AbortController();
  const phantom = sheppLogan(256, { signal: stop.signal, onProgress: () => stop.abort() });
  await expect(phantom).rejects.toMatchObject({ name: 'AbortError' });
});
