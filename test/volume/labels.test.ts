import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { Vec3 } from '../../src/core/vec.js';
import { labelsFromMap } from '../../src/volume/labels/label-map.js';
import { structureMask } from '../../src/volume/labels/mask.js';
import { selectLabels } from '../../src/volume/labels/select-labels.js';
import type { Volume } from '../../src/volume/volume.js';
import { sharedPath } from '../support/outside.js';
import { forEachVoxel, invalid, loadShared, OBLIQUE, sampled } from './support.js';

// A bone and an organ, as balls in fat.
const RADIUS = 8;
const toBone = ([x, y, z]: Vec3) => Math.hypot(x - 12, y - 3, z + 4) - RADIUS;
const toOrgan = ([x, y, z]: Vec3) => Math.hypot(x + 11, y + 5, z - 2) - RADIUS;
const labelAt = (at: Vec3) => (toBone(at) < 0 ? 300 : toOrgan(at) < 0 ? 2 : 0);
const ct = sampled([48, 32, 20], [1, 1, 1.5], (at) => ({ 300: 700, 2: 60, 0: -100 })[labelAt(at)]);
const asLabels = { Type: Uint16Array, unit: 'relative' as const };
const sameGrid = sampled(ct.dims, [1, 1, 1.5], labelAt, asLabels);
const otherGrid = sampled([50, 44, 40], [1.1, 1.3, 1.4], labelAt, { ...asLabels, direction: OBLIQUE });
const names = { 2: 'Kidney left', 300: 'rib_left_4' };

/** The values in the bone, the organ and the fat, further than `margin` from any edge. */
function contents(volume: Volume, margin = 0) {
  const found = { 300: new Set(), 2: new Set(), 0: new Set() };
  forEachVoxel(volume, (at, i) => {
    if (Math.min(Math.abs(toBone(at)), Math.abs(toOrgan(at))) >= margin) found[labelAt(at)].add(volume.data[i]);
  });
  return [found[300], found[2], found[0]].map((values) => [...values].join()).join(' ');
}

test.each([
  [{ hide: [300] }, '40 60 -100'],
  [{ hide: [2] }, '700 -1000 -100'],
  [{ hide: [2, 300, 7] }, '40 -1000 -100'],
  [{ hide: [300], fill: 'empty' }, '-1000 60 -100'],
  [{ hide: [2], fill: 'tissue' }, '700 40 -100'],
  [{ hide: [2], fill: 50000.5 }, '700 50000.5 -100'],
  [{ hide: [] }, '700 60 -100'],
  [{ isolate: [300] }, '700 -1000 -1000'],
  [{ isolate: [7] }, '-1000 -1000 -1000'],
  [{ isolate: [2, 300], hide: [300] }, '-1000 60 -1000'],
  [{ isolate: ['kidney_left'], names }, '-1000 60 -1000'],
  [{ hide: ['RIB*'], names: '2,kidney\n300,rib 4' }, '40 60 -100'],
  [{ isolate: ['*left*'], names }, '700 60 -1000'],
])('selects %j on any grid', async (selection: any, expected) => {
  expect(contents(await selectLabels(ct, sameGrid, selection))).toBe(expected);
  // Half the diagonal of a label's voxel is 1.1 mm.
  expect(contents(await selectLabels(ct, otherGrid, selection), 1.11)).toBe(expected);
  expect(contents(ct)).toBe('700 60 -100');
});

test('leaves no rim of a hidden bone whose label is a little small', async () => {
  const tight = sampled([25, 17, 15], [2, 2, 2], (at) => +(toBone(at) < -0.5), asLabels);
  expect(contents(await selectLabels(ct, tight, { hide: [1] }))).toBe('40 60 -100');
});

test('empties a relative volume to zero', async () => {
  expect(contents(await selectLabels(sameGrid, sameGrid, { hide: [300] }))).toBe('0 2 0');
});

test('lists labels, and makes a tight mask that stays in place', async () => {
  const { structures } = await labelsFromMap(otherGrid);
  expect(structures.map(({ id }) => id)).toEqual([2, 300]);
  const mask = structureMask(otherGrid, [structures[1]]);
  expect(mask.unit).toBe('relative');
  expect(Math.max(...mask.dims)).toBeLessThanOrEqual(Math.ceil((2 * RADIUS) / 1.1));
  expect(contents(mask)).toMatch(/^1 0? 0$/);
  expect(mask.data.filter(Boolean).length).toBe(otherGrid.data.filter((id) => id === 300).length);
  expect([...structureMask(otherGrid, []).data]).toEqual([0]);
});

test.each([
  [sameGrid, {}, /hide or isolate/],
  [sameGrid, { hide: 2 }, /must be a list/],
  [sameGrid, { hide: [1.5] }, /count from 1/],
  [sameGrid, { hide: ['liver'] }, /names is not given/],
  [sameGrid, { hide: ['liver'], names }, /"liver", which is not in names/],
  [sameGrid, { hide: [2], fill: 'air' }, /fill must be/],
  [ct, { hide: [2] }, /whole numbers from 0 up, but this has -100/],
  [Promise.resolve(sameGrid), { hide: [2] }, /labels must be a volume/],
  [{ ...sameGrid, indexToWorld: sameGrid.indexToWorld.with(14, 900) }, { hide: [2] }, /wholly outside/],
])('refuses bad input (%#)', async (labels: any, selection: any, text) => {
  await expect(selectLabels(ct, labels, selection)).rejects.toMatchObject(invalid(text));
});

test.skipIf(!sharedPath('data/abdomen'))('isolates the liver of a real scan, on its right side', async () => {
  const scan = await loadShared('abdomen/example_ct.nii.gz');
  const labels = await loadShared('abdomen/example_seg_fast_force_split.nii.gz');
  const names = readFileSync(sharedPath('data/abdomen/labels.tsv')!, 'utf8');
  const liver = await selectLabels(scan, labels, { isolate: ['liver'], names });
  let [count, x, wrong] = [0, 0, 0];
  forEachVoxel(liver, (at, i) => {
    if (liver.data[i] !== (labels.data[i] === 5 ? scan.data[i] : -1000)) wrong++;
    if (liver.data[i] !== -1000) [count, x] = [count + 1, x + at[0]];
  });
  expect(wrong).toBe(0);
  expect(x / count).toBeLessThan(-30);
});
