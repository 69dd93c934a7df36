import { beforeAll, expect, test } from 'vitest';
import { syntheticChest, type Chest } from '../../src/phantom/chest.js';
import { labelsFromMap } from '../../src/volume/labels/label-map.js';
import { transformPoint, type Vec3 } from '../../src/core/vec.js';

let chest: Chest;
/** Of each structure, by name: its litres, mean HU, centre, and the reach of its x. */
const parts: Record<string, { litres: number; hu: number; at: Vec3; right: number; left: number }> = {};

beforeAll(async () => {
  chest = await syntheticChest();
  const { data, dims, indexToWorld } = chest.labels;
  const sums = Array.from({ length: 256 }, () => Float64Array.of(0, 0, 0, 0, 0, Infinity, 0));
  for (let i = 0; i < data.length; i++) {
    if (!data[i]) continue;
    const sum = sums[data[i]];
    const x = i % dims[0];
    sum[0]++;
    sum[1] += chest.volume.data[i];
    sum[2] += x;
    sum[3] += Math.floor(i / dims[0]) % dims[1];
    sum[4] += Math.floor(i / dims[0] / dims[1]);
    sum[5] = Math.min(sum[5], x);
    sum[6] = Math.max(sum[6], x);
  }
  for (const [id, name] of Object.entries(chest.names)) {
    const [count, hu, x, y, z, first, last] = sums[+id];
    const [right, left] = [first, last].map((i) => transformPoint(indexToWorld, [i, 0, 0])[0]);
    const at = transformPoint(indexToWorld, [x / count, y / count, z / count]);
    parts[name] = { litres: (count * indexToWorld[0] ** 3) / 1e6, hu: hu / count, at, right, left };
  }
}, 120_000);

test('is marked as synthetic, in Hounsfield units, in exactly empty air', () => {
  expect(chest.volume).toMatchObject({ unit: 'hu', description: expect.stringMatching(/synthetic/i) });
  expect(chest.volume.data).toBeInstanceOf(Int16Array);
  expect(new Set(chest.volume.data.subarray(0, chest.volume.dims[0]))).toEqual(new Set([-1000]));
});

test('names every label that it has, and has every one that it names', async () => {
  expect((await labelsFromMap(chest.labels)).structures.map(({ id }) => id)).toEqual(
    Object.keys(chest.names).map(Number),
  );
  expect(Object.keys(parts).filter((name) => / rib /.test(name))).toHaveLength(24);
});

test('is not mirrored or upside down', () => {
  for (const [name, { at }] of Object.entries(parts)) {
    if (/^(left|heart|aorta|stomach|spleen)/.test(name)) expect(at[0], name).toBeGreaterThan(5);
    if (/^(right|liver|superior)/.test(name)) expect(at[0], name).toBeLessThan(-5);
  }
  expect(parts.sternum.at[1]).toBeLessThan(parts['vertebra T6'].at[1] - 100);
  expect(parts['left clavicle'].at[2]).toBeGreaterThan(parts.liver.at[2] + 150);
});

test("has an adult's proportions and densities", () => {
  const { heart, 'left lung': left, 'right lung': right } = parts;
  expect(right.litres).toBeGreaterThan(left.litres);
  expect(right.litres + left.litres).toSatisfy((litres: number) => litres > 4 && litres < 7);
  expect((heart.left - heart.right) / (left.left - right.right)).toSatisfy(
    (ratio: number) => ratio > 0.4 && ratio < 0.5,
  );
  expect(left.hu).toSatisfy((hu: number) => hu > -900 && hu < -750);
  expect(parts['left rib 6'].hu).toBeGreaterThan(250);
});

test('blurs the edge of the skin over more than one voxel', () => {
  const { data, dims } = chest.volume;
  let sharpest = 0;
  for (let i = 1; i < data.length; i++)
    if (data[i - 1] === -1000 && i % dims[0]) sharpest = Math.max(sharpest, data[i] + 1000);
  expect(sharpest).toSatisfy((step: number) => step > 0 && step < 600);
});

test('aborts', async () => {
  const control = new AbortController();
  const pending = syntheticChest({ signal: control.signal });
  control.abort('enough');
  await expect(pending).rejects.toBe('enough');
});
