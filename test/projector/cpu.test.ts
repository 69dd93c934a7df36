import { afterAll, describe, expect, test } from 'vitest';
import { leaseCastWorkers } from '../../src/projector/cpu/pool.js';
import { createRayCaster } from '../../src/projector/create-projector.js';
import { projectReference } from '../../src/projector/reference.js';
import { METHODS } from '../../src/projector/types.js';
import { halve } from '../../src/volume/halve.js';
import { applyClearing } from '../../src/volume/remove-table.js';
import { CHECKS, runCheck, TWIN_CHECKS } from './checks.js';
import { randomView, roughVolume, worstError } from './scenes.js';

// Keeps the workers from one check to the next.
afterAll(leaseCastWorkers().release);

describe.each([
  ['twin', CHECKS],
  ['cpu', { ...CHECKS, ...TWIN_CHECKS }],
])('%s', (backend, checks) => {
  describe.each(METHODS.filter((method) => method !== 'gjp-hardware'))('%s', (method) => {
    test.each(Object.keys(checks))('%s', async (name) => {
      const { error, limit } = await runCheck({ name, backend, method });
      expect(error).toBeLessThan(limit);
    });
  });
});

test('a clearing gives the same image, and the same halved copy, as the cleared voxels', async () => {
  const volume = roughVolume(21, [24, 20, 16]);
  // Cells of 4 voxels a side that are kept, cleared, or kept above −200 HU.
  const zones = new Uint8Array(6 * 5 * 4).map((_, i) => ((i * i) % 7) % 3);
  const clearing = { block: [4, 4, 4], dims: [6, 5, 4], zones, ranges: Float64Array.of(0, 0, 0, 0, -200, Infinity) };
  const cleared = await applyClearing(volume, clearing);
  const caster = await createRayCaster(volume, { backend: 'cpu', clearing });
  const view = randomView(22, volume);
  const { data } = await caster.project(view).finally(caster.dispose);
  expect(worstError(data, projectReference(cleared, view).data)).toBeLessThan(1e-6);
  expect(worstError(data, projectReference(volume, view).data)).toBeGreaterThan(0.05);
  expect((await halve(volume, { clearing })).data).toEqual((await halve(cleared)).data);
});
