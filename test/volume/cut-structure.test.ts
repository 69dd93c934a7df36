import { expect, test } from 'vitest';
import { createVolume, cutStructure } from '../../src/index.js';
import { densityOf } from '../../src/volume/volume.js';

// Along x: air, fat, the bone's blurred edge, cortex, marrow, cortex, muscle, and another bone.
const HU = [-1000, -100, 200, 1040, -50, 840, 30, 700];
const row = (data, unit) => createVolume({ data, dims: [8, 1, 1], spacing: [2, 1, 1], origin: [10, 0, 0], unit });
const labels = row(Uint8Array.of(0, 0, 0, 1, 1, 1, 2, 3), 'relative');

test('the body holds what exceeds soft tissue, with its blurred edge, in a tight box', async () => {
  const volume = row(Int16Array.from(HU), 'hu');
  const { body, remainder } = await cutStructure(volume, labels, { structures: ['rib_*'], names: { 1: 'rib_1' } });
  expect([...remainder.data]).toEqual([-1000, -100, 40, 40, -50, 40, 30, 700]);
  expect([...body.data]).toEqual([-840, 0, -1000, -200]);
  expect([body.dims, body.indexToWorld[12]]).toEqual([[4, 1, 1], 14]);
  expect([...volume.data]).toEqual(HU);
});

test.each(['hu', 'relative'] as const)('the densities of the two add up to those of a volume in %s', async (unit) => {
  const volume = row(
    Float32Array.from(HU, (hu) => (unit === 'hu' ? hu : 1 + hu / 1000)),
    unit,
  );
  const { body, remainder } = await cutStructure(volume, labels, { structures: [1, 3] });
  HU.forEach((hu, x) => {
    expect(densityOf(remainder.data[x], unit) + densityOf(body.data[x - 2], unit)).toBeCloseTo(1 + hu / 1000, 6);
  });
});

test('soft tissue cannot be cut out of soft tissue', async () => {
  const volume = row(Int16Array.from(HU), 'hu');
  await expect(cutStructure(volume, labels, { structures: [2] })).rejects.toThrow('denser than soft tissue');
  await expect(cutStructure(volume, labels, { structures: [] })).rejects.toMatchObject({ code: 'invalid-option' });
});
