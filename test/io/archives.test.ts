import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { seeded } from '../support/random.js';
import { ctSeries } from './support/dicom.js';
import { niftiHeader } from './support/nifti.js';
import { bytesOf, expectRefusal, join, read, VOXELS } from './support/read.js';

const NIFTI = join(niftiHeader(), bytesOf(VOXELS));

/** Changes a field of the first entry in a zip's directory. */
function withField(zip: Uint8Array, offset: number, value: number, size = 4) {
  const bytes = Buffer.from(zip);
  bytes.writeUIntLE(value, bytes.indexOf('PK\x01\x02') + offset, size);
  return bytes;
}

/** The zip of one file, with its sizes and its directory's place in Zip64 records. */
function toZip64(zip: Uint8Array) {
  const bytes = Buffer.from(zip);
  const [start, end] = [bytes.indexOf('PK\x01\x02'), bytes.indexOf('PK\x05\x06')];
  const longs = (...values: number[]) => bytesOf(BigUint64Array.from(values, BigInt));
  const entry = Buffer.from(
    join(
      bytes.subarray(start, end),
      '\x01\0\x18\0',
      longs(...[24, 20, 42].map((at) => bytes.readUInt32LE(start + at))),
    ),
  );
  entry.fill(255, 20, 28).fill(255, 42, 46).writeUInt16LE(28, 30);
  const record = join('PK\x06\x06', longs(44), new Uint8Array(12), longs(1, 1, entry.length, start));
  const locator = join('PK\x06\x07\0\0\0\0', longs(start + entry.length), '\x01\0\0\0');
  return join(bytes.subarray(0, start), entry, record, locator, 'PK\x05\x06', new Uint8Array(16).fill(255), '\0\0');
}

describe.each(['zlib', 'DecompressionStream', 'script'])('inflated by %s', (inflater) => {
  afterEach(() => void (vi.restoreAllMocks(), vi.unstubAllGlobals()));

  function open(file: Uint8Array) {
    const builtin = process.getBuiltinModule;
    if (inflater !== 'zlib' && !vi.isMockFunction(builtin)) {
      vi.spyOn(process, 'getBuiltinModule').mockImplementation((id: any) =>
        id === 'node:zlib' ? undefined : builtin(id),
      );
    }
    if (inflater === 'script') vi.stubGlobal('DecompressionStream', undefined);
    return read({ scan: file });
  }

  test.each([
    ['a zip of folders', () => zipSync({ a: { b: ctSeries() }, __MACOSX: { '._0.dcm': new Uint8Array(9) } })],
    ['a stored zip', () => zipSync(ctSeries(), { level: 0 })],
    ['Zip64', () => toZip64(zipSync({ ct: NIFTI }))],
    ['a zip in a zip', () => zipSync({ inner: zipSync(ctSeries()) })],
    ['gzip in a zip', () => zipSync({ ct: gzipSync(NIFTI) })],
    ['a pair in a zip', () => zipSync({ 'a/ct.hdr': niftiHeader({ magic: 'ni1' }), 'a/ct.img': bytesOf(VOXELS) })],
    ['gzip twice', () => gzipSync(gzipSync(NIFTI))],
    ['gzip in members', () => join(gzipSync(NIFTI.slice(0, 400)), gzipSync(NIFTI.slice(400)), gzipSync(''))],
    ['gzip with padding', () => join(gzipSync(NIFTI), new Uint8Array(512))],
  ])('%s', async (_, make) => expect(await open(make())).toMatchObject({ data: VOXELS, warnings: [] }));

  test('damage that only a checksum shows is refused', async () => {
    const random = seeded(1);
    const large = join(
      niftiHeader({ dims: [64, 64, 64] }),
      new Uint8Array(2 * 64 ** 3).map(() => random(0, 256)),
    );
    for (const file of [gzipSync(large), zipSync({ ct: large }), zipSync({ ct: large }, { level: 0 })]) {
      expect((await open(file)).dims).toEqual([64, 64, 64]);
      file[300000] ^= 1;
      await expectRefusal(open(file), 'corrupt-file', /checksum/);
    }
  });

  test('what inflates past its header is refused', async () => {
    const bomb = join(NIFTI, new Uint8Array(2 ** 22));
    for (const file of [gzipSync(bomb), zipSync({ ct: bomb }), withField(zipSync({ ct: bomb }), 24, NIFTI.length)]) {
      await expectRefusal(open(file), 'too-large', /inflates to more than its header declares/);
    }
  });

  test('what is cut short is refused', async () => {
    const [gzip, zip] = [gzipSync(NIFTI), zipSync({ ct: NIFTI })];
    for (const file of [gzip.subarray(0, 30), gzip.subarray(0, -40), zip.subarray(0, -30)]) {
      await expectRefusal(open(file), 'corrupt-file', /^scan.* cut short/);
    }
  });
});

test.each([
  [withField(zipSync({ ct: NIFTI }), 8, 1, 2), /scan\/ct is protected by a password/],
  [withField(zipSync({ ct: NIFTI }), 10, 9, 2), /Deflate64/],
  [zipSync({}), /holds no files/],
  [zipSync({ a: zipSync({ b: zipSync({ c: NIFTI }) }) }), /zip inside another/],
  [join('7z\xbc\xaf\x27\x1c'), /7z archive/],
  [join('<!DOCTYPE html>'), /web page/],
  [join(''), /is empty/],
])('names what it cannot open (%#)', (scan, message) => expectRefusal(read({ scan }), 'unsupported-format', message));
