import { expect, test } from 'vitest';
import { removeTable } from '../../src/volume/remove-table.js';
import type { Volume } from '../../src/volume/volume.js';
import { spacingOf } from '../../src/volume/voxels.js';
import { sharedPath } from '../support/outside.js';
import { loadShared } from './support.js';

/** The columns of the head scan that its skull spans. */
const SKULL = [97, 413];

/**
 * A reference that shares nothing with removeTable. On each line of voxels along `axis`, the body reaches from the first
 * to the last run of 15 mm above −500 HU. From 3 mm behind it, all is table and mattress. With `axis` 0, for the head,
 * the head rest is what is above 300 HU to either side of the skull.
 */
function shares(scan: Volume, { data }: Volume, axis: 0 | 1) {
  const [nx, ny, nz] = scan.dims;
  const [run, gap] = [15, 3].map((mm) => Math.ceil(mm / spacingOf(scan)[axis]));
  const [count, stride, lines, lineStride] = axis ? [ny, nx, nx, 1] : [nx, 1, ny, nx];
  const backward = scan.indexToWorld[5] > 0;
  const sums = new Float64Array(4);
  for (let line = 0; line < lines * nz; line++) {
    const start = Math.floor(line / lines) * nx * ny + (line % lines) * lineStride;
    let [first, last] = [-1, -1];
    for (let n = 0, length = 0; n < count; n++) {
      length = scan.data[start + n * stride] > -500 ? length + 1 : 0;
      if (length < run) continue;
      if (first < 0) first = n - run + 1;
      last = n;
    }
    for (let n = 0; first >= 0 && n < count; n++) {
      const hu = scan.data[start + n * stride];
      const isTable = axis ? (backward ? n > last + gap : n < first - gap) : hu > 300 && (n < SKULL[0] || n > SKULL[1]);
      const part = n >= first && n <= last ? 0 : isTable ? 2 : -1;
      if (part < 0) continue;
      sums[part] += Math.max(0, 1000 + data[start + n * stride]);
      sums[part + 1] += Math.max(0, 1000 + hu);
    }
  }
  return { body: sums[0] / sums[1], table: sums[2] / (sums[3] || 1) };
}

test.skipIf(!sharedPath('data')).for([
  ['chest/chest.zip', 1],
  ['head-tilted/head.zip', 0],
  ['abdomen/example_ct.nii.gz', 1],

  ['sarcoma/nifti/image/image.nii.gz', 1],
] as const)('keeps the body of %s and not its table', { timeout: 240_000 }, async ([path, axis], { annotate }) => {
  const scan = await loadShared(path);
  const { body, table } = shares(scan, await removeTable(scan), axis);
  await annotate(`body ${(100 * body).toFixed(2)}%, table ${(100 * table).toFixed(2)}%`);
  expect(body).toBeGreaterThan(0.98);
  expect(table).toBeLessThan(0.02);
});

test.skipIf(!sharedPath('data/abdomen-nrrd'))('leaves a scan that has no table as it is', async () => {
  const scan = await loadShared('abdomen-nrrd/CT_fixed.nrrd');
  const mass = ({ data }: Volume) => (data as Int16Array).reduce((sum, hu) => sum + Math.max(0, hu + 1000), 0);
  expect(mass(await removeTable(scan)) / mass(scan)).toBeGreaterThan(0.998);
});

test.skipIf(!sharedPath('data/abdomen'))('changes no voxel that TotalSegmentator has labelled', async () => {
  const scan = await loadShared('abdomen/example_ct.nii.gz');
  const labels = await loadShared('abdomen/example_seg_fast_force_split.nii.gz');
  const { data } = await removeTable(scan);
  expect(labels.data.filter((id, i) => id && data[i] !== scan.data[i]).length).toBe(0);
});
