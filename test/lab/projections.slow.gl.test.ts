import { expect, test } from 'vitest';
import { circularScan, projectSheppLogan } from '../../src/lab/index.js';
import { useBrowser } from '../support/browser.js';
import { DEVICES } from '../support/devices.js';
import { VIEWS } from './views.js';

const browser = useBrowser();

async function analytic(views) {
  const { projectSheppLogan } = await load('/src/lab/index.ts');
  const images = [];
  for (const view of views) images.push([...(await projectSheppLogan(view, { backend: 'webgl2' })).data]);
  return { images, alive: gpu.alive() };
}

test.each(['plain', 'minimal'])('analytic projections on the %s device match their float64 twin', async (device) => {
  const views = [...Object.values(VIEWS), circularScan(24, 7)[1]];
  const { images, alive } = await browser.run(analytic, views, DEVICES[device]);
  for (const [index, view] of views.entries()) {
    const { data } = await projectSheppLogan(view, { backend: 'cpu' });
    const worst = Math.max(...data.map((value, i) => Math.abs(value - images[index][i])));
    expect(worst / Math.max(...data)).toBeLessThan(1e-4);
  }
  expect(alive).toEqual({});
});

async function meanErrors(size) {
  const { studyErrors } = await load('/src/lab/experiments/errors.ts');
  const { methods, projector } = await studyErrors({ size, views: 23 });
  return { means: methods.map(({ meanPercent }) => meanPercent), backend: projector.backend, alive: gpu.alive() };
}

// From an independent float64 program: DDA, DDA 2 × 2, GJP spline, GJP linear.
test.each([
  [64, [3.292, 2.501, 1.882, 1.862]],
  [128, [2.096, 1.35, 1.157, 0.958]],
])(
  'the mean errors at %i³ are within 2% of the reference',
  async (size, expected) => {
    const { means, backend, alive } = await browser.run(meanErrors, size);
    expected.forEach((percent, index) => expect(Math.abs(means[index] / percent - 1)).toBeLessThan(0.02));
    expect({ backend, alive }).toEqual({ backend: 'webgl2', alive: {} });
  },
  600_000,
);

async function cylinderViews(size) {
  const { circularScan } = await load('/src/lab/index.ts');
  const { withGpu } = await load('/src/lab/with-gpu.ts');
  const { sendDraws } = await load('/src/gl/draws.ts');
  const { createVoxels, linkForwardModel } = await load('/src/lab/forward.ts');
  const { createTarget } = await load('/src/gl/target.ts');
  const { cylinderHull, cylinderIndexToWorld, uploadCylinder } = await load('/src/lab/experiments/cylinder.ts');
  return withGpu('This', async (device) => {
    const dims = [size, size, size];
    const voxels = createVoxels(device, dims);
    const volume = { ...voxels, dims, indexToWorld: cylinderIndexToWorld(size), hull: cylinderHull(size) };
    const pair = [0, 1].map(() => createTarget(device, size, size, 1));
    async function project() {
      const forward = await linkForwardModel(device, { method: 'dda', oversampling: 1 });
      await sendDraws(device, 'dda', forward(volume, circularScan(size, 9)[1], pair));
      return [...(await pair[0].read())];
    }
    await uploadCylinder(voxels, size);
    const cylinder = await project();
    voxels.write(new Float32Array((size + 2) ** 3).fill(1), [size + 2, size + 2, size + 2]);
    return { cylinder, filled: await project() };
  });
}

test('the timed rays are clipped to a cylinder about z, and the voxels fill it', async () => {
  const size = 64;
  const { cylinder, filled } = await browser.run(cylinderViews, size);
  const source = 128 / Math.tan(Math.PI / 36);
  for (let column = 4; column < size - 4; column++) {
    const miss = source * Math.sin(Math.atan((4 * (column - 31.5)) / source));
    expect(filled[32 * size + column] / (2 * Math.sqrt(128 ** 2 - miss ** 2))).toBeCloseTo(1, 1.7);
  }
  const total = (image) => image.reduce((sum, value) => sum + value);
  expect(total(cylinder) / total(filled)).toBeCloseTo(1, 1);
});

async function speed() {
  const { studySpeed } = await load('/src/lab/experiments/speed.ts');
  const { timings } = await studySpeed({ size: 32, views: 36 });
  return { timings, alive: gpu.alive() };
}

test.each([
  ['plain', true],
  ['phone', false],
  ['lying', false],
])('the speed table on the %s device counts the bytes that geometry predicts', async (device, isFiltered) => {
  const { timings, alive } = await browser.run(speed, undefined, DEVICES[device]);
  const perVoxel = ({ ms, gbPerSecond }) => (ms * gbPerSecond * 1e6) / 4 / ((Math.PI / 4) * 32 ** 3);
  // For parallel rays: the means of |cos| + |sin| and of 4 · max(|cos|, |sin|). The cone changes each by a few percent.
  expect(perVoxel(timings.dda) / (4 / Math.PI)).toBeCloseTo(1, 1);
  expect(perVoxel(timings['dda-2x2']) / (16 / Math.PI)).toBeCloseTo(1, 1);
  expect(perVoxel(timings['gjp-linear']) / ((8 * Math.SQRT2) / Math.PI)).toBeCloseTo(1, 1);
  expect(timings['gjp-hardware'] !== null).toBe(isFiltered);
  expect(alive).toEqual({});
});
