import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { loadLabels } from '../../src/io/labels/load-labels.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { ctSeries } from '../io/support/dicom.js';
import { codesOf, expectRefusal, join, read } from '../io/support/read.js';
import { both, labelsOf, listOf, liver, maskOf, nifti, rib, SCAN, sort, tumour, voxels } from './support.js';

const masks = { 'm/tumour.nii.gz': nifti(tumour), 'm/liver.nii.gz': nifti(liver), 'm/absent.nii.gz': nifti(() => 0) };
const ct = nifti((x, y, z) => 13 * x + 7 * y + z - 1000, { Type: Int16Array });
/** Zero outside the body, and never negative. */
const maskedCt = nifti((x, y, z) => x && y && 1000 + ((x * 37 + y * 11 + z * 5) % 97), { Type: Int16Array });

function expectBoth(labels: any, codes: string[] = []) {
  expect([maskOf(labels, 5), maskOf(labels, 7)]).toEqual([voxels(liver), voxels(rib)]);
  expect(codesOf(labels)).toEqual(codes);
}

test.each([
  ['a folder', masks],
  ['a zip', { 'm.zip': zipSync(masks) }],
  ['a folder that holds the scan too', { ...masks, 'ct.nii.gz': ct, 'statistics.json': '{"liver": 2}' }],
])('masks in %s are named after their files, and may overlap', async (_, files) => {
  const labels = await labelsOf(files, { ...SCAN, description: 'ct.nii.gz' });
  expect(listOf(labels)).toBe('1 absent, 2 liver, 3 tumour');
  expect([maskOf(labels, 'liver'), maskOf(labels, 'tumour')]).toEqual([voxels(liver), voxels(tumour)]);
  expect(labels.structures.map(({ voxels }) => voxels)).toEqual([0, 70, 8]);
  expect(labels.warnings).toEqual([]);
});

test('a mask that cannot be read is never passed over in silence', async () => {
  const blurred = nifti((x) => x / 2, { Type: Float32Array });
  const { warnings } = await labelsOf({ ...masks, 'm/blurred.nii.gz': blurred });
  expect(warnings).toEqual([{ code: 'skipped-files', message: expect.stringMatching(/blurred.*no label map/) }]);
  const cut = { ...masks, 'm/liver.nii.gz': masks['m/liver.nii.gz'].slice(0, -6) };
  expect(codesOf(await labelsOf(cut).catch((error) => ({ warnings: [error] })))).toEqual([
    expect.stringMatching(/corrupt|skipped/),
  ]);
});

test.each([
  ['floats a little off', nifti((...at) => both(...at) * 0.99998, { Type: Float32Array })],
  ['bytes scaled to fill their range', nifti((...at) => Math.round(both(...at) / 0.4588), { scaling: [0.4588, 0] })],
  ['an intercept', nifti((...at) => both(...at) - 100, { Type: Int16Array, scaling: [1, 100] })],
  [
    'other axes',
    nifti((i, j, k) => both(k, 9 - i, j), { dims: [10, 8, 12], sform: [0, 0, -2, -10, 3, 0, 0, -47, 0, 4, 0, 30] }),
  ],
  [
    'finer voxels',
    nifti((i, j, k) => both(i >> 1, j, k), { dims: [24, 10, 8], sform: [-1, 0, 0, -9.5, 0, -3, 0, -20, 0, 0, 4, 30] }),
  ],
  [
    'a crop',
    nifti((i, j, k) => both(i + 1, j, k), { dims: [11, 9, 8], sform: [-2, 0, 0, -12, 0, -3, 0, -20, 0, 0, 4, 30] }),
  ],
])('a label map with %s gives the same voxels', async (_, file) => expectBoth(await labelsOf({ 'a.nii.gz': file })));

test.each([
  ['no sform or qform', null],
  ['an identity', [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]],
  ['its spacing alone', [-2, 0, 0, 0, 0, -3, 0, 0, 0, 0, 4, 0]],
])('a map with %s is laid over the scan, with a warning', async (_, sform) =>
  expectBoth(await labelsOf({ 'a.nii.gz': nifti(both, { sform, pixdim: [1, 1, 1, 1] }) }), ['labels-without-position']),
);

test('what misses the scan, or is lost on its grid, is told', async () => {
  const at = (z: number) => ({ 'a.nii.gz': nifti(both, { sform: [-2, 0, 0, -10, 0, -3, 0, -20, 0, 0, 4, z] }) });
  await expectRefusal(labelsOf(at(300)), 'invalid-option', /a\.nii\.gz lies wholly outside/);
  expect((await labelsOf(at(42))).warnings).toEqual([
    { code: 'labels-outside-scan', message: expect.stringMatching(/: "Label 7"\.$/) },
  ]);
  const speck = nifti((x, y, z) => x + y + z === 0, { sform: [-0.1, 0, 0, -15, 0, -3, 0, -20, 0, 0, 4, 30] });
  expect(codesOf(await labelsOf({ speck }))).toEqual(['labels-too-small']);
  expect(codesOf(await labelsOf({ none: nifti(() => 0) }))).toEqual(['empty-labels']);
});

test('probabilities are cut at one half, and a scan is refused', async () => {
  const labels = await labelsOf({ 'p.nii.gz': nifti((x) => x / 11, { Type: Float32Array }) });
  expect([maskOf(labels, 'p'), codesOf(labels)]).toEqual([voxels((x) => x > 5), ['fractional-labels']]);
  await expectRefusal(
    labelsOf({ 'ct.nii.gz': ct }),
    'invalid-option',
    /ct\.nii\.gz is no label map: it has the value -1000/,
  );
  await expectRefusal(labelsOf(ctSeries()), 'unsupported-format', /0\.dcm is a DICOM image/);
});

test('names and colours come from a NIfTI extension, as text', async () => {
  const extension = `<CaretExtension><LabelTable><Label Key="0">none</Label>
    <Label Key="5" Red="1" Green="0.2" Blue="0"><![CDATA[<b>Léber</b>]]></Label><Label Key='7'>rib &amp; &#x3b1;</Label></LabelTable></CaretExtension>`;
  const labels = await labelsOf({ 'a.nii.gz': nifti(both, { extension }) });
  expect([listOf(labels), labels.structures[0].color]).toEqual(['5 <b>Léber</b>, 7 rib & α', '#ff3300']);
});

test.each([
  ['a.ctbl', '# Slicer\n5 liver 255 51 0 255\n7 rib 1 2 3 255\n9 heart 0 0 0 255'],
  ['a.label', '5 255 51 0 1 1 1 "liver"\n7 1 2 3 1 1 1 "rib"\n9 0 0 0 1 1 1 "heart"'],
  ['a.csv', 'LabelValue,Name,Color_R,Color_G,Color_B\n5,liver,255,51,0\n7,rib,1,2,3\n9,heart,0,0,0'],
  ['a.tsv', 'index\tname\tcolor\n5\tliver\t#FF3300\n7\trib\t#010203\n9\theart\t#000000'],
])('names and colours come from %s', async (name, table) => {
  const labels = await labelsOf({ 'a.nii.gz': nifti(both), 'README.txt': '5 steps to take\n7 more', [name]: table });
  expect(listOf(labels)).toBe('5 liver, 7 rib, 9 heart');
  expect(labels.structures.map(({ color }) => color)).toEqual(['#ff3300', '#010203', '#000000']);
});

test('a table that cannot be used is told of', async () =>
  expectBoth(await labelsOf({ 'a.nii.gz': nifti(both), 'a.csv': '5,liver\n5,lung' }), ['skipped-files']));

describe('a .seg.nrrd', () => {
  const nrrd = (sizes: string, origin: string, fields: string, data: number[]) =>
    join(
      `NRRD0004\ntype: uchar\nencoding: raw\nspace: LPS\ndimension: ${sizes.split(' ').length}\nsizes: ${sizes}\n`,
      `space directions: ${sizes.split(' ').length > 3 ? 'none ' : ''}(2,0,0) (0,3,0) (0,0,4)\nspace origin: ${origin}\n${fields}\n\n`,
      Uint8Array.from(data),
    );
  const layers = voxels(liver).flatMap((inLiver, i) => [inLiver, voxels(tumour)[i]]);

  test.each([['Segment0_Layer:=0\nSegment0_LabelValue:=1\nSegment1_Layer:=1\nSegment1_LabelValue:=1\n'], ['']])(
    'has layers (%#)',
    async (places) => {
      const fields = `${places}Segment0_Name:=liver\nSegment1_Name:=a:=b\nSegment1_Color:=0 0.2 1`;
      const labels = await labelsOf({ a: nrrd('2 12 10 8', '(10,20,30)', fields, layers) });
      expect([listOf(labels), labels.structures[1].color]).toEqual(['1 liver, 2 a:=b', '#0033ff']);
      expect([maskOf(labels, 1), maskOf(labels, 2)]).toEqual([voxels(liver), voxels(tumour)]);
    },
  );

  test('may be cropped to one slice', async () => {
    const labels = await labelsOf({ a: nrrd('2 1 1', '(12,23,38)', 'Segment0_Name:=dot', [1, 1]) });
    expect(maskOf(labels, 'dot')).toEqual(voxels((x, y, z) => (x === 1 || x === 2) && y === 1 && z === 2));
  });
});

test('scans are told from segmentations by content, whatever their names', async () => {
  const files = { 'ct_seg.nii.gz': nifti(both), 'ct_masked.nii.gz': maskedCt };
  const misnamed = { 'scan.nii.gz': nifti(both), 'mask.nii.gz': maskedCt };
  expect((await read(files)).description).toBe('ct_masked.nii.gz');
  expect((await read(misnamed)).description).toBe('mask.nii.gz');
  expect((await read({ ...ctSeries(), ...masks })).description).toBe('Chest');
  expect([...(await read(files, { series: 'ct_seg.nii.gz', unit: 'relative' })).data]).toEqual(voxels(both));

  const all = { ...files, ...ctSeries(), 'x.nii.gz': nifti((x) => x / 11, { Type: Float32Array }) };
  const uids = Object.values(await sort(all)).map((list) => list.map(({ uid }) => uid));
  expect(uids).toEqual([['1.2.3', 'ct_masked.nii.gz'], ['ct_seg.nii.gz'], ['x.nii.gz'], []]);
  await expectRefusal(read(all), 'ambiguous-series', /Choose one/);
  expectBoth(await labelsOf(all, SCAN, { only: ['ct_seg.nii.gz'] }));
});

describe('loadLabels', () => {
  const volume = createVolume({ ...SCAN, data: new Int16Array(960) });

  test('takes names, and gives plain data', async () => {
    const labels = structuredClone(await loadLabels(nifti(both), { volume, names: { 5: 'liver' } }));
    expect(listOf(labels)).toBe('5 liver, 7 Label 7');
    expectBoth(labels);
  });

  test('shares large masks among workers', async () => {
    const dims = [256, 256, 64];
    const large = createVolume({ ...SCAN, dims, data: new Uint8Array(2 ** 22) });
    const file = nifti(liver, { dims });
    const files = Array.from({ length: 20 }, (_, i) => new File([file], `${i}.nii.gz`));
    const { structures } = await loadLabels(files, { volume: large });
    expect(structures.map(({ name, voxels }) => [name, voxels])).toEqual(files.map((_, i) => [String(i), 70]));
  });

  test('refuses bad options', async () => {
    await expectRefusal(loadLabels(nifti(both), undefined as any), 'invalid-option', /volume must be a volume/);
    await expectRefusal(loadLabels(nifti(both), { volume, names: { a: 1 } as any }), 'invalid-option', /names must/);
  });
});
