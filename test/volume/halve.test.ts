import { expect, test } from 'vitest';
import { transformPoint, type Vec3 } from '../../src/core/vec.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { halve } from '../../src/volume/halve.js';
import { densityOf, type Volume } from '../../src/volume/volume.js';
import { seeded } from '../support/random.js';
import { OBLIQUE, sampled } from './support.js';

const cube = (data: any, unit?: any) => createVolume({ data, dims: [2, 2, 2], spacing: [1, 1, 1], unit });
const mean = ({ data, unit }: Volume) => [...data].reduce((sum, n) => sum + densityOf(n, unit), 0) / data.length;
const corner = ({ dims, indexToWorld }: Volume, n: number) =>
  transformPoint(indexToWorld, dims.map((count, axis) => ((n >> axis) & 1) * count - 0.5) as Vec3);

test.each([Int16Array, Int32Array, Float32Array])(
  'averages density, so that padding counts as air (%o)',
  async (Type) => {
    const { data } = await halve(cube(Type.of(-3024, -3024, -1024, -1000, 0, 0, 1000, 1000)));
    expect(data).toEqual(Type === Float32Array ? Float32Array.of(-250) : Int16Array.of(-250));
  },
);

test('counts NaN and infinity as empty, and keeps negative relative values', async () => {
  expect((await halve(cube(Float32Array.of(NaN, Infinity, 0, 0, 0, 0, 0, 0), 'hu'))).data[0]).toBe(-250);
  expect((await halve(cube(Float32Array.of(NaN, -Infinity, -8, 0, 0, 0, 0, 4), 'relative'))).data[0]).toBe(-0.5);
});

test('neither rounds a mask nor wraps a value that is too high for 16 bits', async () => {
  expect((await halve(cube(Uint8Array.of(1, 0, 0, 0, 0, 0, 0, 0)))).data[0]).toBe(0.125);
  expect((await halve(cube(new Uint16Array(8).fill(60000), 'hu'))).data[0]).toBe(60000);
});

test.each([[[8, 6, 4]], [[7, 9, 5]], [[3, 1, 2]], [[1, 1, 1]]] as Vec3[][])(
  'keeps the box and the mass of %j voxels',
  async (dims) => {
    const random = seeded(1);
    const fine = sampled(dims, [1, 1.2, 1.5], () => random(-1200, 900), { direction: OBLIQUE, Type: Float32Array });
    const coarse = await halve(fine);
    expect(coarse.dims).toEqual(dims.map((n) => Math.ceil(n / 2)));
    expect(mean(coarse)).toBeCloseTo(mean(fine), 6);
    for (let n = 0; n < 8; n++) expect(corner(coarse, n)).toEqual(corner(fine, n).map((mm) => expect.closeTo(mm, 9)));
  },
);

test('shares the middle voxel of an odd row, and leaves empty space exactly empty', async () => {
  const row = (...values: number[]) =>
    createVolume({ data: Int16Array.from(values), dims: [values.length, 1, 1], spacing: [1, 1, 1] });
  expect([...(await halve(row(-1000, 500, -1000))).data]).toEqual([-500, -500]);
  expect([...(await halve(row(-1024, -1000, -2000, -1000, -1000, -1000, 750))).data]).toEqual([-1000, -1000, -1000, 0]);
});

test('leaves thick slices alone until the other axes have caught up', async () => {
  const once = await halve(sampled([16, 16, 4], [1, 1, 3], () => 0));
  expect([once.dims, (await halve(once)).dims]).toEqual([
    [8, 8, 4],
    [4, 4, 2],
  ]);
});

test('aborts', async () => {
  await expect(halve(cube(new Int16Array(8)), { signal: AbortSignal.abort('enough') })).rejects.toBe('enough');
});
