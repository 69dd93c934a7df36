import { expect, test } from 'vitest';
import { ctSeries, ctSlice, dicom, enhancedCt } from './support/dicom.js';
import { codesOf, expectRefusal, read, VOXELS } from './support/read.js';

const BRIGHTER = VOXELS.map((value) => value + 5);
const second = (changes: any) =>
  ctSeries(
    (k) => ({ '00080018': ['UI', `1.2.9.${k}`], '00200013': ['IS', 10 + k], '00281052': ['DS', -995], ...changes }),
    { folder: 'b/' },
  );

test('scouts, reports, doses, copies and litter are passed over', async () => {
  const ofClass = (uid: string) =>
    dicom(ctSlice(9, { '00080016': ['UI', `1.2.840.10008.${uid}`], '7fe00010': undefined }));
  const volume = await read({
    DICOMDIR: ofClass('1.3.10'),
    report: ofClass('5.1.4.1.1.88.67'),
    structures: ofClass('5.1.4.1.1.481.3'),
    dose: dicom(enhancedCt([0, 1], { '00080016': ['UI', '1.2.840.10008.5.1.4.1.1.481.2'], '0020000e': ['UI', '1.5'] })),
    ...ctSeries(() => ({ '00080008': ['CS', 'ORIGINAL\\PRIMARY\\LOCALIZER'] }), { folder: 'scout/', count: 2 }),
    ...ctSeries(() => ({ '0020000e': ['UI', '1.6'], '00200032': undefined }), { folder: 'pages/' }),
    ...ctSeries(undefined, { folder: 'a/b/' }),
    ...ctSeries(undefined, { folder: 'copy/' }),
    'a/b/._0.dcm': 'resource fork',
    'index.html': '<html>',
    empty: '',
  });
  expect(volume).toMatchObject({ data: VOXELS, warnings: [] });
});

test('two series are a choice, and damage in one does not stop the other', async () => {
  const files = { ...ctSeries(), ...second({ '0020000e': ['UI', '1.2.30'], '0008103e': ['LO', 'Bone'] }) };
  const { series } = await expectRefusal(read(files), 'ambiguous-series', /"Chest".*"Bone"/);
  expect(series).toEqual([
    { uid: '1.2.3', description: 'Chest', modality: 'CT', slices: 5 },
    { uid: '1.2.30', description: 'Bone', modality: 'CT', slices: 5 },
  ]);
  files['0.dcm'] = files['0.dcm'].slice(0, -60);
  expect((await read(files, { series: '1.2.30' })).data).toEqual(BRIGHTER);
  await expectRefusal(read(files, { series: '1.2' }), 'invalid-option', /"1\.2" is not in the input/);
});

test.each([
  [{ '00200012': ['IS', 2] }, 'Chest, acquisition 2'],
  [{}, 'Chest, phase 2'],
  [{ '00200037': ['DS', [-1, 0, 0, 0, -1, 0]] }, 'Chest, orientation 2'],
])('repeats within a series, with %o, are a choice', async (changes, description) => {
  const files = { ...second(changes), ...ctSeries(() => ({ '00200012': ['IS', 1] })) };
  if (!description.includes('acquisition')) Object.assign(files, ctSeries());
  const { series } = await expectRefusal(read(files, { series: '1.2.3' }), 'ambiguous-series', /2 series/);
  expect(series[1]).toMatchObject({ uid: '1.2.3#2', description });
  expect((await read(files, { series: series[0].uid })).data).toEqual(VOXELS);
  expect((await read(files, { series: series[1].uid })).data).toEqual(BRIGHTER);
});

test('the time points of an enhanced image are a choice', async () => {
  const files = { ct: dicom(enhancedCt([0, 0, 1, 1, 2, 3, 4, 4, 3, 2])) };
  const { series } = await expectRefusal(read(files), 'ambiguous-series', /time point 1.*time point 2/);
  expect((await read(files, { series: series[1].uid })).data).toEqual(VOXELS);
});

test('one image that does not fit is left out, with a warning', async () => {
  const volume = await read({ ...ctSeries(), key: dicom(ctSlice(9, { '00200037': ['DS', [1, 0, 0, 0, 0, -1]] })) });
  expect([volume.data, codesOf(volume)]).toEqual([VOXELS, ['skipped-files']]);
});

test('slices that share one SOP Instance UID are not copies', async () => {
  expect((await read(ctSeries(() => ({ '00080018': ['UI', '1.1'], '00200013': undefined })))).data).toEqual(VOXELS);
});

test('the pages of a report are no volume', () =>
  expectRefusal(read(ctSeries(() => ({ '00200032': undefined, '00280030': undefined }))), 'not-a-volume', /no stack/));
