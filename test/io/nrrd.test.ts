import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bytesOf, codesOf, DIMS, expectGrid, expectRefusal, join, read, swapped, VOXELS } from './support/read.js';

const RAW = bytesOf(VOXELS);

function header(changes = {}, ending = '\n') {
  const fields = {
    type: 'short',
    dimension: 3,
    space: 'left-posterior-superior',
    sizes: '4 3 5',
    'space directions': '(0,2,0) ( 3, 0, 0 ) (0,1,4)',
    'space origin': '(10,20,30)',
    endian: 'little',
    encoding: 'raw',
    ...changes,
  };
  const lines = Object.entries(fields).flatMap(([key, value]) => (value ? [`${key}: ${value}`] : []));
  return ['NRRD0005', '# sizes: 1 1 1', 'sizes:=a key, not a field', ...lines, ''].join(ending);
}

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
const open = (changes, data: any = RAW) => read({ 'ct.nrrd': join(header(changes), '\n', data) });

test.each([
  [{}, RAW],
  [{ endian: 'big', type: 'signed short int' }, swapped(VOXELS)],
  [{ encoding: 'gzip' }, gzipSync(RAW)],
  [{ encoding: 'ASCII', endian: '', type: 'double' }, VOXELS.join(' \r\n')],
  [{ encoding: 'hex' }, Buffer.from(RAW).toString('hex').replace(/.{7}/g, '$&\n')],
  [{ 'line skip': 2, byteskip: 3 }, join('one\ntwo\nabc', RAW)],
  [{ 'byte skip': -1 }, join('anything', RAW)],
  [{ encoding: 'gz', 'line skip': 1, 'byte skip': 3 }, join('one\n', gzipSync(join('abc', RAW)))],
  [{ encoding: 'gz', 'byte skip': -1 }, gzipSync(join('abc', RAW))],
  [{ 'space origin': '10 20 30', sizes: '4, 3, 5' }, RAW],
  [{ 'space origin': '[10,20,30] # mm', 'space directions': '(0;2,0;0), (3 0 0), (0, 1,0, 4)' }, RAW],
  [{ 'space origin': '', Space_Origin: '(10,0 20,0 30,0)', content: 'a:=b' }, RAW],
  [{ 'space origin': '(1,2,3)', 'space directions': '(0,.2,0) (.3,0,0) (0,.1,.4)', 'space units': '"cm"' }, RAW],
  [{ 'line skip': 1 }, join('type: text of another format\n', RAW)],
])('reads %o', async (changes, data) => {
  const volume = await open(changes, data);
  expect(volume).toMatchObject({ data: VOXELS, dims: DIMS, warnings: [] });
  expectGrid(volume, [10, 20, 30], [0, 2, 0], [3, 0, 0], [0, 1, 4]);
});

test('spaces and their units become LPS in millimetres', async () => {
  expectGrid(await open({ space: 'RAS' }), [-10, -20, 30], [0, -2, 0], [-3, 0, 0], [0, -1, 4]);
  expectGrid(await open({ space: 'left-anterior-superior' }), [10, -20, 30], [0, -2, 0], [3, 0, 0]);
  expectGrid(await open({ 'space units': '"cm" "cm" "cm"' }), [100, 200, 300], [0, 20, 0]);
  expect(codesOf(await open({ 'space units': '"in" "in" "in"' }))).toEqual(['unknown-spacing']);
  expect(codesOf(await open({ space: 'scanner-xyz' }))).toEqual(['unknown-orientation']);
});

test('without a space, spacings give the size and a warning', async () => {
  const bare = { space: '', 'space directions': '', 'space origin': '' };
  const volume = await open({ ...bare, spacings: '2 3 4', 'axis mins': '1 1 1', centers: 'node cell cell' });
  expectGrid(volume, [1, 2.5, 3], [2, 0, 0], [0, 3, 0], [0, 0, 4]);
  expect(codesOf(volume)).toEqual(['unknown-orientation']);
  expect(codesOf(await open(bare))).toEqual(['unknown-orientation', 'unknown-spacing']);
});

test('a fourth axis may come first or last', async () => {
  const directions = '(2,0,0) (0,3,0) (0,0,4)';
  const woven = Int16Array.from([...VOXELS].flatMap((value) => [value, 1, 2]));
  for (const volume of [
    await open({ dimension: 4, sizes: '3 4 3 5', 'space directions': `none ${directions}` }, bytesOf(woven)),
    await open(
      { dimension: 4, sizes: '4 3 5 2', 'space directions': `${directions} none` },
      join(RAW, new Uint8Array(120)),
    ),
    await open({ dimension: 4, sizes: '3 4 3 5', 'space directions': `(nan,NaN,-nan) ${directions}` }, bytesOf(woven)),
  ]) {
    expect([volume.data, volume.dims, codesOf(volume)]).toEqual([VOXELS, DIMS, ['first-volume-only']]);
  }
});

test('detached data is one file, a list, or a numbered run', async () => {
  const slices = Object.fromEntries(
    [0, 1, 2, 3, 4].map((k) => [`s${String(10 - 2 * k).padStart(3, '0')}.raw`, RAW.slice(24 * k, 24 * k + 24)]),
  );
  for (const files of [
    { 'a/ct.nhdr': header({ 'data file': '../b/my scan.raw' }, '\r\n'), 'b/my scan.raw': RAW },
    { 'ct.nhdr': header({ datafile: 'C:\\old\\ct.raw.gz', encoding: 'gzip' }), 'ct.raw.gz': gzipSync(RAW) },
    { 'ct.nhdr': header({ 'data file': 's%03d.raw 10 2 -2' }), ...slices },
    { 'ct.nhdr': header({ 'data file': 'LIST' }) + Object.keys(slices).join('\n'), ...slices },
  ]) {
    expect(await read(files)).toMatchObject({ data: VOXELS, warnings: [] });
  }
});

test('a header from an editor is read, or refused with the cause', async () => {
  expect((await read({ ct: join('\xef\xbb\xbf', header({}, ' \r\n'), '\r\n', RAW) })).data).toEqual(VOXELS);
  await expectRefusal(read({ ct: header({}, '\r') }), 'corrupt-file', /CR alone/);
  await expectRefusal(read({ ct: utf16(`${header()}\n`) }), 'corrupt-file', /UTF-16.*destroyed/);
});

test('more data than the header declares is not passed over in silence', async () => {
  expect(codesOf(await open({}, join(RAW, RAW)))).toEqual(['doubtful-values']);
  await expectRefusal(open({ encoding: 'gzip' }, gzipSync(join('ab', RAW))), 'corrupt-file', /2 bytes more/);
});

test.each([
  [{ encoding: 'bzip2' }, 'unsupported-format', /bzip2/],
  [{ endian: '' }, 'corrupt-file', /endian/],
  [{ 'byte skip': -5 }, 'corrupt-file', /byte skip/],
  [{ sizes: '4 3 6' }, 'corrupt-file', /cut short/],
  [{ sizes: '4000 3000 5000' }, 'too-large', /2³⁰/],
  [{ encoding: 'text' }, 'corrupt-file', /number/],
  [{ 'space directions': '(1,0,0) (2,0,0) (0,0,1)' }, 'corrupt-file', /directions/],
  [{ 'space directions': 'none (1,0,0) (0,1,0)' }, 'not-a-volume', /flat/],
  [
    { 'space directions': '(4,0,0) (0,3,5,0) (0,0,6)' },
    'corrupt-file',
    /"\(0,3,5,0\)" in its space dir.*point for dec/,
  ],
  [{ 'space directions': '(4,0,0) (0,3,0) (0,0,6' }, 'corrupt-file', /space directions/],
  [{ 'space directions': '4 0 0 0 3 0 0 0 6' }, 'corrupt-file', /space directions/],
  [{ 'space origin': '(10,20)' }, 'corrupt-file', /space origin.*3 numbers/],
  [{ 'space origin': '10,5 20' }, 'corrupt-file', /space origin/],
  [{ 'space origin': '1,010 20.5 30' }, 'corrupt-file', /space origin/],
  [{ 'space directions': '', spacings: '2mm 3mm 4mm' }, 'corrupt-file', /spacings/],
  [{ 'data file': 'gone.raw' }, 'missing-file', /gone\.raw/],
])('refuses %o', (changes, code, message) => expectRefusal(open(changes), code, message));

test('fields after a blank line are read, and so is UTF-16', async () => {
  const [detached, attached] = [header({ 'data file': 'ct.raw' }), header({ encoding: 'text' })];
  const rest = '\n# moved\nspace origin: (10,20,30)\n';
  for (const text of [
    header({ 'space origin': '', 'data file': 'ct.raw' }) + rest,
    detached.replaceAll('\n', '\r\n\r\n'),
    `${header({ 'space origin': '', encoding: 'text' })}${rest}\n${VOXELS.join(' ')}`,
    utf16(detached),
    utf16(detached).swap16(),
    utf16(`${attached}\n${VOXELS.join(' ')}`),
  ]) {
    const volume = await read({ 'ct.nhdr': text, 'ct.raw': RAW });
    expect(volume).toMatchObject({ data: VOXELS, warnings: [] });
    expectGrid(volume, [10, 20, 30], [0, 2, 0], [3, 0, 0], [0, 1, 4]);
  }
});

test.each([
  [{ 'space orgin': '(1,2,3)' }, 'space orgin'],
  [{ spaceorigin: '(1,2,3)' }, 'space origin twice'],
  [{ spacings: '1 1 1' }, 'spacings that differ'],
])('%o is reported', async (changes, mention) => {
  expect((await open(changes)).warnings).toEqual([{ code: 'unread-field', message: expect.stringContaining(mention) }]);
});

test('voxels as text with decimal commas are not scrambled in silence', async () => {
  expect(codesOf(await open({ encoding: 'text' }, `${VOXELS.join(',0 ')},0`))).toContain('doubtful-values');
});
