// The headers are those that NiiVue 0.69 makes of each NRRD. test/package/installed/medical.test.ts runs NiiVue itself.
import { expect, test } from 'vitest';
import { importVolume } from '../../src/io/hosts/import-volume.js';

async function gridOf(steps: number[], fields: object = {}, x = 0, imageType = 7) {
  const affine = [...steps, 1].map((step, i) => [0, 1, 2, 3].map((j) => (i === j ? step : 0)));
  affine[0][3] = x;
  const hdr = { dims: [3, 4, 3, 2], pixDims: [1, 2, 3, 5], affine, sform_code: 2, qform_code: 0, ...fields };
  const image = {
    name: 'a',
    imageType,
    frame4D: 0,
    img: new Int16Array(24),
    hdr: { scl_slope: 1, scl_inter: 0, ...hdr },
  };
  const { indexToWorld, warnings } = await importVolume(image, { unit: 'hu' });
  return [[0, 5, 10].map((i) => indexToWorld[i]), ...warnings.map(({ code }) => code)];
}

test('a NRRD with no space directions keeps its spacings, in LPS as loadVolume has them', async () => {
  expect(await gridOf([1, 1, 1], { sform_code: 0 })).toEqual([[2, 3, 5], 'unknown-orientation']);
  expect(await gridOf([1, 1, 1], { sform_code: 0, pixDims: [1, 1, 1, 1] })).toContain('unknown-spacing');
});

test('a NRRD whose directions are a mere voxel size may have no anatomical space', async () => {
  expect(await gridOf([2, 3, 5])).toEqual([[-2, -3, 5], 'unknown-orientation']);
});

test('LPS, RAS with an origin, and a NIfTI with an sform get no warning', async () => {
  expect(await gridOf([-2, -3, 5])).toEqual([[2, 3, 5]]);
  expect(await gridOf([2, 3, 5], {}, -120)).toEqual([[-2, -3, 5]]);
  expect(await gridOf([2, 3, 5], {}, 0, 1)).toEqual([[-2, -3, 5]]);
});
