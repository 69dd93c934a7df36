import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';

const browser = useBrowser();

async function study(size) {
  const { studyReconstructions } = await load('/src/lab/experiments/reconstructions.ts');
  const { reconstructions } = await studyReconstructions({ size, views: Math.floor((Math.PI * size) / 2) });
  // A voxel of the large blob at (0, 0.35, −0.15), whose density is 0.3, and its mirror image in the brain, at 0.2.
  const at = ({ data }, right, up) =>
    data[Math.floor(((1 - up) * size) / 2) * size + Math.floor(((1 + right) * size) / 2)];
  const { axial, sagittal } = reconstructions.at(-1);
  return {
    results: Object.fromEntries(reconstructions.map(({ variant, rms, rmsInside }) => [variant, { rms, rmsInside }])),
    blob: [at(axial, 0, 0.4), at(sagittal, 0.35, -0.35)],
    brain: [at(axial, 0.3, -0.5), at(sagittal, 0.35, 0.4)],
    alive: gpu.alive(),
  };
}

async function checkedStudy(size) {
  const { results, blob, brain, alive } = await browser.run(study, size);
  expect(Object.keys(results)).toEqual(['dda', 'dda-2x2', 'gjp-spline', 'gjp-linear', 'ideal']);
  // The phantom's own RMS is about 0.18.
  for (const variant in results) expect(results[variant].rms).toBeLessThan(0.04);
  for (const variant in results) expect(results[variant].rms).toBeGreaterThanOrEqual(results.ideal.rms);
  for (const value of blob) expect(value).toBeCloseTo(0.3, 1.2);
  for (const value of brain) expect(value).toBeCloseTo(0.2, 1.2);
  expect(alive).toEqual({});
  return results;
}

test('ten iterations at 24³ find the phantom with each forward model', async () => {
  await checkedStudy(24);
});

test.runIf(process.env.CI || process.env.REQUIRE_TOOLS)(
  "at 64³, the error inside the skull is in the paper's order",
  async () => {
    const inside = Object.values<any>(await checkedStudy(64)).map(({ rmsInside }) => rmsInside);
    expect(inside).toEqual([...inside].sort((a, b) => b - a));
  },
  1_200_000,
);
