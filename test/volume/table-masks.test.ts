import { expect, test } from 'vitest';
import type { Vec3 } from '../../src/core/vec.js';
import { runsToClear } from '../../src/volume/table/clear.js';
import { above, dilate, has, not } from '../../src/volume/table/masks.js';
import { partsOf } from '../../src/volume/table/parts.js';
import { seeded } from '../support/random.js';

test.for<Vec3>([
  [37, 5, 4],
  [3, 33, 2],
  [64, 2, 1],
])('dilates bits as a loop over each cell would: %i × %i × %i', (dims) => {
  const [nx, ny, nz] = dims;
  const random = seeded(nx);
  const values = Uint8Array.from({ length: nx * ny * nz }, () => +(random() < 0.04));
  const at = (i: number) => [i % nx, Math.floor(i / nx) % ny, Math.floor(i / nx / ny)];
  const reach: Vec3 = [2, 1, 1];
  const isNear = (a: number, b: number) => at(a).every((n, axis) => Math.abs(n - at(b)[axis]) <= reach[axis]);
  const dilated = dilate(above(values, 0), { dims, spacing: [1, 1, 1] }, reach);
  expect(values.map((_, i) => has(dilated, i))).toEqual(
    values.map((_, i) => +values.some((v, j) => v && isNear(i, j))),
  );
});

test('compares bytes with any threshold', () => {
  const values = Uint8Array.from({ length: 259 }, (_, i) => 255 - i * 37);
  for (const threshold of [-1, 0, 3.2, 127, 127.5, 128, 200, 254.9, 255, 300, NaN]) {
    const mask = above(values, threshold);
    expect(values.map((_, i) => has(mask, i))).toEqual(values.map((value) => +(value > threshold)));
  }
});

test('empties the air around a patient, but no dense voxel in it', () => {
  const ranges = Float64Array.of(0, 0, 0, 0, 150, Infinity);
  const clearing = { block: [4, 1, 1] as Vec3, dims: [8, 1, 1] as Vec3, zones: new Uint8Array(8).fill(2), ranges };
  const runs = new Int32Array(31);
  for (let x = 0; x < 30; x++) {
    const row = new Int16Array(30).fill(-990).fill(151, x, x + 1);
    const count = runsToClear(clearing, row, 0, 30, 0, 0, runs);
    expect([...runs.subarray(0, count)]).toEqual([...(x ? [0, x] : []), ...(x < 29 ? [x + 1, 30] : [])]);
  }
});

test('tells the hole of a tube from the outside, but only slice by slice', () => {
  const lattice = { dims: [5, 5, 2] as Vec3, spacing: [1, 1, 1] as Vec3 };
  const slice = [...('00000' + '01110' + '01010' + '01110' + '00000')].map(Number);
  const air = not(above(Uint8Array.from([...slice, ...slice]), 0), lattice);
  const summary = (across?: number) => partsOf(air, lattice, across).map(({ count, isCut }) => `${count} ${isCut}`);
  expect(summary()).toEqual(['32 true', '2 true']);
  expect(summary(2)).toEqual(['16 true', '1 false', '16 true', '1 false']);
});
