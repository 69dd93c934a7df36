import { expect, test } from 'vitest';
import type { Vec3 } from '../../src/core/vec.js';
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

test('tells the hole of a tube from the outside, but only slice by slice', () => {
  const lattice = { dims: [5, 5, 2] as Vec3, spacing: [1, 1, 1] as Vec3 };
  const slice = [...('00000' + '01110' + '01010' + '01110' + '00000')].map(Number);
  const air = not(above(Uint8Array.from([...slice, ...slice]), 0), lattice);
  const summary = (across?: number) => partsOf(air, lattice, across).map(({ count, isCut }) => `${count} ${isCut}`);
  expect(summary()).toEqual(['32 true', '2 true']);
  expect(summary(2)).toEqual(['16 true', '1 false', '16 true', '1 false']);
});
