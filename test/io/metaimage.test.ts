import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bytesOf, codesOf, DIMS, expectGrid, expectRefusal, join, read, swapped, VOXELS } from './support/read.js';

const RAW = bytesOf(VOXELS);

function header(changes = {}, dataFile = 'LOCAL') {
  const fields = {
    ObjectType: 'Image',
    NDims: 3,
    TransformMatrix: '0 1 0 0 0 1 1 0 0',
    Offset: '10 20 30',
    ElementSpacing: '2 3 4',
    DimSize: '4 3 5',
    ElementType: 'MET_SHORT',
    ...changes,
    ElementDataFile: dataFile,
  };
  return Object.entries(fields)
    .map(([key, value]) => (value ? `${key} = ${value}\r\n` : ''))
    .join('');
}

const open = (changes, data: any = RAW) => read({ 'ct.mha': join(header(changes), data) });

test.each([
  [{}, RAW],
  [{ BinaryDataByteOrderMSB: 'True' }, swapped(VOXELS)],
  [{ ElementByteOrderMSB: 'True', ElementType: 'MET_LONG' }, swapped(Int32Array.from(VOXELS))],
  [{ CompressedData: 'True' }, deflateSync(RAW)],
  [{ BinaryData: 'False' }, VOXELS.join(' ')],
  [{ HeaderSize: -1 }, join('anything', RAW)],
  [{ Offset: '', Position: '10 20 30', TransformMatrix: '', Orientation: '0 1 0 0 0 1 1 0 0' }, RAW],
  [{ ElementSpacing: '', ElementSize: '0,2 0,3 0,4', Offset: '1 2 3', DistanceUnits: 'cm' }, RAW],
  [{ ElementToIntensityFunctionOffset: -1000 }, bytesOf(VOXELS.map((value) => value + 1000))],
  [{ ElementSpacing: '2,3,4', Offset: '(10,0; 20,0; 30,0)', DimSize: '4, 3, 5' }, RAW],
  [{ Position: '10.0 20 3e1', BinaryDataByteOrderMSB: 'yes' }, swapped(VOXELS)],
  [{ ObjectType: '"Image"', NDims: '"3"', ElementType: 'MET_SHORT # signed' }, RAW],
])('reads %o', async (changes, data) => {
  const volume = await open(changes, data);
  expect(volume).toMatchObject({ data: VOXELS, dims: DIMS, warnings: [] });
  expectGrid(volume, [10, 20, 30], [0, 2, 0], [0, 0, 3], [4, 0, 0]);
});

test('detached data is one file, a list, or a numbered run', async () => {
  const slices = Object.fromEntries(
    [1, 2, 3, 4, 5].map((n) => [`my s.0${n}`, join('abc', RAW.slice(24 * n - 24, 24 * n))]),
  );
  for (const files of [
    { 'ct.mhd': header({ CompressedData: 'True' }, 'ct.zraw'), 'ct.zraw': deflateSync(RAW) },
    { 'ct.mhd': header({ HeaderSize: 3 }, 'my s.%02d 1 5 1'), ...slices },
    { 'ct.mhd': header({ HeaderSize: -1 }, 'LIST 2D') + Object.keys(slices).join('\n'), ...slices },
  ]) {
    expect(await read(files)).toMatchObject({ data: VOXELS, warnings: [] });
  }
});

test('of four dimensions, the first volume and the matrix of space are taken', async () => {
  const changes = { NDims: 4, DimSize: '4 3 5 2', TransformMatrix: '0 1 0 0 0 0 1 0 1 0 0 0 0 0 0 1' };
  const volume = await open(changes, join(RAW, new Uint8Array(120)));
  expect([volume.data, codesOf(volume)]).toEqual([VOXELS, ['first-volume-only']]);
  expectGrid(volume, [10, 20, 30], [0, 2, 0], [0, 0, 3], [4, 0, 0]);
});

test.each([
  [{ TransformMatrix: '' }, ['unknown-orientation']],
  [{ TransformMatrix: '', AnatomicalOrientation: 'RAI' }, []],
  [{ TransformMatrix: '1 0 0 0 1 0 0 0 1', AnatomicalOrientation: 'LPI' }, ['unknown-orientation']],
  [{ Position: '0 0 0' }, ['unread-field']],
  [{ Offset: '', Offest: '1 2 3' }, ['unread-field']],
  [{ CenterOfRotation: '0 0 0', ElementMin: 1, ITK_InputFilterName: 'x', Modality: 'MET_MOD_CT' }, []],
  [{ TransformMatrix: '2 0 0 0 3 0 0 0 4' }, ['doubtful-spacing']],
  [{ ElementSpacing: '' }, ['unknown-spacing']],
])('%o gets the warnings %o', async (changes, codes) => expect(codesOf(await open(changes))).toEqual(codes));

test.each([
  [{ ObjectType: 'Tube' }, 'not-a-volume', /Tube/],
  [{ ElementType: 'MET_STRING' }, 'unsupported-format', /MET_STRING/],
  [{ DimSize: '4 3' }, 'corrupt-file', /DimSize/],
  [{ ElementSpacing: '2 0 4' }, 'corrupt-file', /spacing/],
  [{ ElementSpacing: '2,3,5,4' }, 'corrupt-file', /ElementSpacing.*point for decimals/],
  [{ Offset: '10 20 30 40' }, 'corrupt-file', /Offset/],
  [{ HeaderSize: 'none' }, 'corrupt-file', /HeaderSize/],
  [{ ElementByteOrderMSB: 'WAHR' }, 'corrupt-file', /True or False/],
  [{ CompressedData: 'True' }, 'corrupt-file', /compressed data/],
])('refuses %o', (changes, code, message) => expectRefusal(open(changes), code, message));

test('a field after ElementDataFile or without its equals sign is read, and so is UTF-16', async () => {
  const late = (dataFile: string, list = '') => `${header({ Offset: '' }, dataFile)}${list}Offset = 10 20 30\n`;
  for (const text of [
    late('ct.raw', '\n'),
    late('LIST 3D', 'ct.raw\n'),
    join(late('LOCAL'), RAW),
    header({}, 'ct.raw').replace('Offset =', 'Offset'),
    Buffer.from(`\ufeff${header({}, 'ct.raw')}`, 'utf16le'),
    Buffer.from(header({}, 'ct.raw'), 'utf16le').swap16(),
  ]) {
    const volume = await read({ 'ct.mhd': text, 'ct.raw': RAW });
    expect(volume).toMatchObject({ data: VOXELS, warnings: [] });
    expectGrid(volume, [10, 20, 30], [0, 2, 0], [0, 0, 3], [4, 0, 0]);
  }
});
