import { describe, expect, test } from 'vitest';
import type { Vec3 } from '../../src/core/vec.js';
import { findTable, removeTable } from '../../src/volume/remove-table.js';
import { runsToClear } from '../../src/volume/table/clear.js';
import { densityOf, type Volume } from '../../src/volume/volume.js';
import { seeded } from '../support/random.js';
import { forEachVoxel, invalid, OBLIQUE, sampled } from './support.js';

type Thing = (at: Vec3) => number | undefined;
const within = (x: number, y: number, rx: number, ry: number) => (x / rx) ** 2 + (y / ry) ** 2 < 1;

/** Flat where it lies, at y = 60. Its lungs are open to the air through a windpipe, and its arms touch nothing. */
const torso: Thing = ([x, y, z]) => {
  if (within(Math.abs(x) - 128, y - 10, 20, 20)) return within(Math.abs(x) - 128, y - 10, 7, 7) ? 900 : 30;
  if (z > 45 && within(x, y + 92, 20, 12)) return 50;
  if (y > 60 || !within(x, y, 100 + z / 12, 72)) return undefined;
  if (z > 10 && within(x, y, 8, 8)) return -990;
  if (z > -30 && (within(Math.abs(x) - 45, y, 32, 42) || (Math.hypot(y, z - 15) < 5 && Math.abs(x) < 45))) return -850;
  return Math.hypot(x - 30, y + 20, z + 48) < 10 ? -980 : 20;
};
const legs: Thing = ([x, y]) => (y <= 60 && within(Math.abs(x) - 70, y - 15, 48, 48) ? 30 : undefined);
const slab =
  (top: number, thickness: number, hu: number): Thing =>
  ([x, y]) =>
    Math.abs(x) < 150 && y > top && y <= top + thickness ? hu : undefined;
/** Two shells around foam. */
const couch =
  (top: number): Thing =>
  (at) =>
    slab(top + 3, 24, -900)(at) ?? slab(top, 30, 400)(at);
const railed: Thing = (at) => couch(72)(at) ?? (within(Math.abs(at[0]) - 140, at[1] - 55, 9, 9) ? 2000 : undefined);

interface Grid {
  dims?: Vec3;
  spacing?: Vec3;
  direction?: number[];
}

function scanOf(body: Thing, table: Thing, { dims = [160, 110, 40], spacing = [2, 2, 3], direction }: Grid = {}) {
  const random = seeded(3);
  return sampled(dims, spacing, (at) => (body(at) ?? table(at) ?? -1000) + random(-25, 25), { direction });
}

/** The shares of the body's and the table's integrals that are left, and of the air's voxels. */
function judge(scan: Volume, { data }: Volume, body: Thing, table: Thing) {
  const sums = { body: [0, 0], table: [0, 0], air: [0, 0] };
  let changed = 0;
  forEachVoxel(scan, (at, i) => {
    const part = body(at) !== undefined ? 'body' : table(at) !== undefined ? 'table' : 'air';
    sums[part][0] += part === 'air' ? +(data[i] !== -1000) : densityOf(data[i], 'hu');
    sums[part][1] += part === 'air' ? 1 : densityOf(scan.data[i], 'hu');
    if (data[i] !== -1000 && data[i] !== scan.data[i]) changed++;
  });
  const [kept, left, air] = Object.values(sums).map(([part, whole]) => part / whole);
  expect(changed).toBe(0);
  expect(kept).toBeGreaterThan(0.99);
  expect(left).toBeLessThan(0.02);
  expect(air).toBeLessThan(0.1);
}

const prone =
  (thing: Thing): Thing =>
  ([x, y, z]) =>
    thing([-x, -y, z]);
const onItsSide =
  (thing: Thing): Thing =>
  ([x, y, z]) =>
    thing([y, -x, z]);
const tilted = [1, 0, 0, 0, Math.cos(0.3), -Math.sin(0.3), 0, 0, 1];

describe.each<[string, Thing, Thing, Grid?]>([
  ['on a mattress, between rails', torso, railed],
  ['that touches the shell', torso, couch(60)],
  ['that touches a solid board', torso, slab(60, 20, 250)],
  ['over a board as dense as flesh', torso, slab(70, 24, 20)],
  ['on foam', torso, slab(60, 40, -880)],
  ['that is small, on a wide table', ([x, y]) => (within(x, y - 26, 36, 35) ? 30 : undefined), couch(60)],
  ['that is a dense test object', ([x, y]) => (within(x, y - 16, 45, 45) ? 300 : undefined), couch(64)],
  ['of two legs', legs, couch(60)],
  ['that is prone', prone(torso), prone(couch(60))],
  ['on its side', onItsSide(torso), onItsSide(couch(60)), { dims: [110, 160, 40] }],
  ['in sagittal slices', torso, couch(60), { dims: [110, 60, 106], direction: [0, 1, 0, 0, 0, -1, -1, 0, 0] }],
  ['under a tilted gantry', torso, couch(60), { direction: tilted }],
  ['in fine voxels and thick slices', torso, couch(60), { dims: [400, 270, 16], spacing: [0.8, 0.8, 8] }],
])('a body %s', (_, body, table, grid) => {
  test('is kept, and the table is not', async () => {
    const scan = scanOf(body, table, grid);
    judge(scan, await removeTable(scan), body, table);
  });
});

test('does not mind a header that turns the scan', async () => {
  const scan = scanOf(torso, couch(60));
  const { indexToWorld } = sampled([1, 1, 1], [2, 2, 3], () => 0, { direction: OBLIQUE });
  judge(scan, await removeTable({ ...scan, indexToWorld }), torso, couch(60));
});

test('keeps lungs that a small, round field of view cuts open', async () => {
  const inField = (at: Vec3) => within(at[0], at[1], 60, 60);
  const scan = sampled([80, 80, 40], [2, 2, 3], (at) => (inField(at) ? torso(at)! : -3024));
  const { data } = await removeTable(scan);
  const lung = (voxels: Volume['data']) => voxels.filter((hu) => hu === -850).length;
  expect(lung(data) / lung(scan.data)).toBeGreaterThan(0.95);
});

test('finds the body among relative values of any scale', async () => {
  const scan = scanOf(torso, couch(72));
  const data = Float32Array.from(scan.data, (hu) => 0.02 * densityOf(hu, 'hu'));
  const cleared = await removeTable({ ...scan, data, unit: 'relative' });
  judge(scan, { ...scan, data: scan.data.map((hu, i) => (cleared.data[i] ? hu : -1000)) }, torso, couch(72));
});

test("keeps the grid and the caller's voxels, and reports progress", async () => {
  const scan = { ...scanOf(torso, couch(72)), description: 'kept' };
  const before = scan.data.slice();
  const fractions: unknown[] = [];
  const cleared = await removeTable(scan, { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect({ ...cleared, data: cleared.data.constructor }).toEqual({ ...scan, data: Int16Array });
  expect(Buffer.compare(Buffer.from(scan.data.buffer), Buffer.from(before.buffer))).toBe(0);
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
});

test('says that something went only where a table did, and warns of a doubt once', async () => {
  const small = { dims: [80, 55, 10], spacing: [4, 4, 12] } as Grid;
  const bare = scanOf(legs, () => undefined, small);
  const [{ hasTable }, { data, warnings }] = [await findTable(bare), await removeTable(bare)];
  expect([hasTable, data[0], warnings]).toEqual([false, -1000, []]);
  expect((await findTable(scanOf(legs, couch(72), small))).hasTable).toBe(true);
  const unsure = await removeTable(await removeTable(scanOf(torso, slab(58, 24, 20), small)));
  expect(unsure.warnings.map(({ code }) => code)).toEqual(['uncertain-table']);
});

test('describes what goes, so that it can be applied to any row on its own', async () => {
  const scan = scanOf(legs, couch(72), { dims: [320, 55, 4], spacing: [1, 4, 30] });
  const { clearing } = structuredClone(await findTable(scan));
  const { data } = await removeTable(scan);
  const runs = new Int32Array(321);
  for (const j of [0, 30, 46]) {
    const start = (2 * 55 + j) * 320;
    const row = scan.data.slice(start, start + 320);
    const count = runsToClear(clearing!, row, 0, 320, j, 2, runs);
    for (let run = 0; run < count; run += 2) row.fill(-1000, runs[run], runs[run + 1]);
    expect(row).toEqual(data.subarray(start, start + 320));
    expect(row.some((hu) => hu > -1000)).toBe(j === 30);
  }
});

test('warns, and removes nothing, where there is no body', async () => {
  const scan = sampled([20, 20, 20], [8, 8, 8], () => -850);
  const { data, warnings } = await removeTable(scan);
  expect(data).toBe(scan.data);
  expect(warnings.map(({ code }) => code)).toEqual(['no-body']);
});

test('aborts midway, and refuses what is no volume', async () => {
  const control = new AbortController();
  const options = { signal: control.signal, onProgress: () => control.abort('enough') };
  await expect(removeTable(scanOf(legs, couch(72)), options)).rejects.toBe('enough');
  await expect(removeTable(undefined as any)).rejects.toMatchObject(invalid(/must be a volume/));
});
