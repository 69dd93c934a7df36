import { afterAll, describe, expect, test } from 'vitest';
import { leaseCastWorkers } from '../../src/projector/cpu/pool.js';
import { createRayCaster } from '../../src/projector/create-projector.js';
import { projectReference } from '../../src/projector/reference.js';
import { randomView, roughVolume, worstError } from './scenes.js';

// Keeps the workers from one check to the next.
afterAll(leaseCastWorkers().release);

describe('patches', () => {
  const volume = roughVolume(14, [9, 8, 7]);
  const turned = ({ u, v, width, height, ...view }) => ({ ...view, u: v, v: u, width: height, height: width });

  test.each([
    ['a detector of many lines', [610, 530], 1],
    ['one row', [700, 1], 1],
    ['the most oversampling', [37, 19], 16],
  ])('cover %s once, whichever way it is turned', async (_, size, oversampling) => {
    const caster = await createRayCaster(volume, { backend: 'cpu' });
    const view = randomView(15, volume, 'cone', size);
    for (const geometry of [view, turned(view)]) {
      const options = { oversampling, knee: 0.5 };
      const shares = [];
      const { data, excess } = await caster.cast(geometry, { ...options, onProgress: (share) => shares.push(share) });
      const twin = projectReference(volume, geometry, options);
      expect(Math.max(worstError(data, twin.data), worstError(excess, twin.excess))).toBeLessThan(1e-6);
      expect(shares.at(-1)).toBe(1);
    }
    caster.dispose();
  });

  test('give the same bits each time, and leave an earlier image alone', async () => {
    const caster = await createRayCaster(roughVolume(16, [90, 80, 70], true), { backend: 'cpu' });
    const views = [17, 18, 17].map((seed) => randomView(seed, caster, 'cone', [400, 300]));
    const [first, other, again] = await Promise.all(views.map((view) => caster.project(view)));
    caster.dispose();
    expect([worstError(again.data, first.data), worstError(other.data, first.data) > 0.1]).toEqual([0, true]);
  });
});

test.each([0, 1, 2])('a volume of many parts arrives whole, with the patient along its axis %i', async (axis) => {
  const rough = roughVolume(19, [170, 160, 150]);
  const columns = [0, 1, 2].map((k) => 4 * ((k + 5 - axis) % 3)).flatMap((at) => rough.indexToWorld.slice(at, at + 4));
  const volume = { ...rough, indexToWorld: [...columns, ...rough.indexToWorld.slice(12)] };
  const caster = await createRayCaster(volume, { backend: 'cpu' });
  const view = randomView(20, volume);
  expect(worstError((await caster.project(view)).data, projectReference(volume, view).data)).toBeLessThan(1e-6);
  caster.dispose();
});
