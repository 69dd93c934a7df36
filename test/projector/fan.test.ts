// The CPU's kernel for upright views, against the reference.
import { expect, onTestFinished, test } from 'vitest';
import { addScaled, cross, scale } from '../../src/core/vec.js';
import { fanDirection } from '../../src/projector/cpu/fan.js';
import { createRayCaster, jobOf } from '../../src/projector/create-projector.js';
import { projectReference } from '../../src/projector/reference.js';
import { middleOf, roughVolume, worstError } from './scenes.js';

const knee = 0.9;
const ALONG = [0, 0, 1];

/** Noise whose index axis `a` lies along the patient, while the other two are sheared. */
function upright(a, dims, isRound) {
  const axes = [
    [0.9, 0.1, 0.2],
    [-0.2, 1.1, 0.1],
  ].toSpliced(a, 0, [0, 0, 1.25]);
  return {
    ...roughVolume(7, dims, isRound),
    indexToWorld: [axes[0], 0, axes[1], 0, axes[2], 0, 90, -40, 300, 1].flat(),
  };
}

/** Pixels go along the patient in columns or, `isRolled`, in rows. */
function viewOf(volume, degrees, { isParallel, isRolled, pitch = 1.7 }) {
  const beam = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180), 0];
  const middle = addScaled(middleOf(volume), ALONG, 2);
  const steps = [scale(cross(beam, ALONG), 2.9), scale(ALONG, pitch)];
  const [u, v] = isRolled ? steps.reverse() : steps;
  const from = isParallel ? { direction: addScaled(beam, ALONG, 0.2) } : { source: addScaled(middle, beam, -150) };
  return { ...from, center: addScaled(middle, beam, 70), u, v, width: 37, height: 42 };
}

const directionOf = (volume, view, a) =>
  fanDirection(jobOf(volume, view, {}), { low: [-1, -1, -1], high: volume.dims }, a);

async function expectExact(caster, volume, view, options = {}) {
  const [actual, expected] = [
    await caster.cast(view, { knee, ...options }),
    projectReference(volume, view, { knee, ...options }),
  ];
  expect(worstError(actual.data, expected.data)).toBeLessThan(1e-6);
  expect(worstError(actual.excess, expected.excess)).toBeLessThan(2e-6);
}

async function casterOf(volume) {
  const caster = await createRayCaster(volume, { backend: 'cpu' });
  onTestFinished(caster.dispose);
  return caster;
}

test.each([0, 1, 2])('fans along index axis %i are exact from all round', async (a) => {
  const volume = upright(a, [30, 34, 27], a === 1);
  const caster = await casterOf(volume);
  for (let k = 0; k < 8; k++) {
    const kind = { isParallel: k % 3 === 0, isRolled: k % 2 === 0, pitch: k < 4 ? -1.7 : 2.3 };
    const view = viewOf(volume, 47 * k, kind);
    expect(directionOf(volume, view, a)).toBe(kind.isRolled ? 0 : 1);
    await expectExact(caster, volume, view, { oversampling: k === 5 ? 2 : 1 });
  }
});

test('rays that run exactly along the faces between bricks count once', async () => {
  const dims = [150, 12, 24];
  const volume = { ...roughVolume(9, dims), indexToWorld: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] };
  const view = { direction: [1, 0, 0], center: [0, 5, 12], u: [0, 1, 0], v: [0, 0, -1 / 3], width: 15, height: 301 };
  expect(directionOf(volume, view, 2)).toBe(1);
  const caster = await casterOf(volume);
  expect(caster.info.bricks).toBeGreaterThan(1);
  await expectExact(caster, volume, view);
  expect(worstError((await caster.project(view)).data, projectReference(volume, view).data)).toBeLessThan(1e-6);
});

test('a view that is not quite such is left to the general kernel', () => {
  const volume = upright(2, [30, 34, 27]);
  const view = viewOf(volume, 10, {});
  for (const change of [
    { v: [1e-6, 0, 1.7] },
    { v: [0, 0, 6] },
    { center: middleOf(volume) },
    { source: addScaled(view.source, ALONG, 400) },
  ]) {
    expect(directionOf(volume, { ...view, ...change }, 2)).toBeUndefined();
  }
});
