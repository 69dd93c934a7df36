import { mkdtempSync, openAsBlob, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { expect, onTestFinished, test } from 'vitest';
import { loadVolume } from '../../src/io/loader/load-volume.js';
import { compressedPair, PAIR_IN_HU } from './support/codecs.js';
import { ctSeries } from './support/dicom.js';
import { niftiHeader } from './support/nifti.js';
import { bytesOf, expectRefusal, join, VOXELS } from './support/read.js';

const NIFTI = join(niftiHeader(), bytesOf(VOXELS));

test('takes bytes, and leaves them as they were', async () => {
  const padded = join('abc', NIFTI, 'def');
  for (const input of [padded.subarray(3, -3), NIFTI.buffer, [bytesOf(VOXELS), niftiHeader({ magic: 'ni1' })]]) {
    expect((await loadVolume(input)).data).toEqual(VOXELS);
  }
  expect(padded).toEqual(join('abc', NIFTI, 'def'));
  expect(NIFTI.length).toBe(472);
});

test('takes a Blob that is backed by a file', async () => {
  const folder = mkdtempSync(`${tmpdir()}/skiagram-`);
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const data = new Uint8Array(128 ** 3).map((_, i) => i % 251);
  writeFileSync(`${folder}/ct`, join(niftiHeader({ dims: [128, 128, 128], datatype: 2 }), data));
  const volume = await loadVolume(new File([await openAsBlob(`${folder}/ct`)], 'ct.nii'));
  expect([volume.description, Buffer.compare(volume.data as Uint8Array, data)]).toEqual(['ct.nii', 0]);
});

test("takes a FileList, and honours a folder's paths", async () => {
  const file = (path: string, bytes: any) =>
    Object.assign(new File([bytes], path.slice(2)), { webkitRelativePath: path });
  const list = {
    0: file('a/ct.img', new Uint8Array(120)),
    1: file('b/ct.hdr', niftiHeader({ magic: 'ni1' })),
    2: file('b/ct.img', VOXELS),
    length: 3,
  };
  expect((await loadVolume(list)).data).toEqual(VOXELS);
});

test('runs a codec from the worker, and reports progress that rises to the end', async () => {
  const reports: any[] = [];
  const volume = await loadVolume(Object.values(await compressedPair('JPEG-LS')), {
    onProgress: (report) => reports.push(report),
  });
  expect(volume.data).toEqual(PAIR_IN_HU);
  expect([...new Set(reports.map(({ stage }) => stage))]).toEqual(['Scanning', 'Reading']);
  expect(reports.at(-1).fraction).toBe(1);
});

test('the choices reach the caller, in the error', async () => {
  const files = [ctSeries(), ctSeries(() => ({ '0020000e': ['UI', '1.9'] }))].flatMap(Object.values);
  const { series } = await expectRefusal(loadVolume(files), 'ambiguous-series', /2 series/);
  expect(series.map(({ uid }) => uid)).toEqual(['1.2.3', '1.9']);
  expect((await loadVolume(files, { series: '1.9' })).dicom?.seriesUid).toBe('1.9');
});

test('an abort rejects with its reason, before or during the load', async () => {
  await expect(loadVolume(NIFTI, { signal: AbortSignal.abort('early') })).rejects.toBe('early');
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort('late') };
  await expect(loadVolume(Object.values(ctSeries()), options)).rejects.toBe('late');
});

test.each([
  [undefined, {}, /must be a File/],
  [[], {}, /at least one/],
  [[NIFTI, 7], {}, /must be a File/],
  ['scans/ct.nii', {}, /not a URL.*openAsBlob/],
  [NIFTI, { unit: 'HU' }, /unit/],
  [NIFTI, { series: 3 }, /series/],
  [NIFTI, { headers: { 'no good': 'x' } }, /headers/],
])('refuses a wrong call (%#)', (input: any, options: any, message) =>
  expectRefusal(loadVolume(input, options), 'invalid-option', message),
);
