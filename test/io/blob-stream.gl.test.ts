// Voxels are read through a Blob's stream where the browser can, and in slices elsewhere.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join as joinPath } from 'node:path';
import { zipSync } from 'fflate';
import { afterAll, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { seeded } from '../support/random.js';
import { ctSeries } from './support/dicom.js';
import { niftiHeader } from './support/nifti.js';
import { bytesOf, join } from './support/read.js';

const [SIDE, SLICES] = [512, 18];
const random = seeded(3);
const voxels = new Int16Array(SIDE * SIDE * SLICES).map(() => random(-1000, 3000));
/** Changes if any voxel does, or moves. */
const checksum = (data) => data.reduce((sum, value) => (Math.imul(sum, 31) + value) | 0, 0);

const slices = Object.entries(
  ctSeries(
    (k) => ({
      '00280010': ['US', SIDE],
      '00280011': ['US', SIDE],
      '00281052': ['DS', -1000],
      '00281053': ['DS', 1],
      '7fe00010': ['OW', Uint16Array.from(voxels.subarray(k * SIDE ** 2, (k + 1) * SIDE ** 2), (hu) => hu + 1000)],
    }),
    { count: SLICES },
  ),
);
// The slices are out of order. The stream reads past the one note, and starts again after the other.
const entries: any[] = slices.map((_, k) => slices[(7 * k) % SLICES]);
entries.splice(4, 0, ['short note', [new Uint8Array(1.5e6), { level: 0 }]]);
entries.splice(11, 0, ['long note', [new Uint8Array(3e6), { level: 0 }]]);

const folder = mkdtempSync(joinPath(tmpdir(), 'skiagram-'));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(joinPath(folder, 'ct.zip'), zipSync(Object.fromEntries(entries), { level: 1 }));
writeFileSync(joinPath(folder, 'ct.nii'), join(niftiHeader({ dims: [SIDE, SIDE, SLICES] }), bytesOf(voxels)));
for (const [name, bytes] of slices) writeFileSync(joinPath(folder, name), bytes);
const browser = useBrowser({ large: folder });

test.each([
  ['a zip', ['ct.zip']],
  ['a NIfTI file', ['ct.nii']],
  ['a folder', slices.map(([name]) => name)],
])('%s gives every voxel, and is refused if it is cut short', async (_, names) => {
  const results = await browser.run(async (names) => {
    const { loadVolume } = await load('/src/io/loader/load-volume.ts');
    const blobs = await Promise.all(names.map(async (name) => (await fetch(`/files/large/${name}`)).blob()));
    const read = (end?) =>
      loadVolume(
        blobs.map((blob, k) => new File([blob.slice(0, end)], names[k])),
        { unit: 'hu' },
      ).then(
        ({ data }) => data.reduce((sum, value) => (Math.imul(sum, 31) + value) | 0, 0),
        ({ code }) => code,
      );
    return [await read(), await read(-100)];
  }, names);
  expect(results).toEqual([checksum(voxels), 'corrupt-file']);
});
