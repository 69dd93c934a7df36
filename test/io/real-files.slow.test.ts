import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sharedPath, tool } from '../support/outside.js';
import { ctSeries, ctSlice, dicom } from './support/dicom.js';
import { bytesOf, expectRefusal, read } from './support/read.js';

const formats = sharedPath('data/formats');
const file = (path: string) => readFileSync(`${formats}/${path}`);
const named = (folder: string, ...names: string[]) =>
  Object.fromEntries(names.map((name) => [name, file(`${folder}/${name}`)]));
const differs = (a: ArrayBufferView, b: ArrayBufferView) => Buffer.compare(bytesOf(a), bytesOf(b)) !== 0;

function scratchFolder() {
  const folder = mkdtempSync(`${tmpdir()}/skiagram-`);
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test.skipIf(!tool('plastimatch'))(
  'an oblique series, and what ITK makes of it in each format, lie in one place',
  async () => {
    const folder = scratchFolder();
    const files = ctSeries((k) => ({
      '00200037': ['DS', [0.6, 0.8, 0, 0, 0, -1]],
      '00200032': ['DS', [10 - 4 * k, 20 + 3 * k, 30]],
    }));
    for (const [name, bytes] of Object.entries(files)) writeFileSync(`${folder}/${name}`, bytes);
    const { data, indexToWorld } = await read(files);
    const output = scratchFolder();
    for (const name of ['ct.nii.gz', 'ct.nrrd', 'ct.mha']) {
      execFileSync(tool('plastimatch')!, ['convert', '--input', folder, '--output-img', `${output}/${name}`], {
        stdio: 'ignore',
      });
      const volume = await read({ [name]: readFileSync(`${output}/${name}`) });
      expect(volume).toMatchObject({
        data,
        warnings: [],
        indexToWorld: indexToWorld.map((value) => expect.closeTo(value, 4)),
      });
    }
  },
);

describe.skipIf(!formats)('public test files', () => {
  /** A single image is no volume, so it is opened with a copy of itself that lies 1 mm further on. */
  async function pixelsOf(name: string) {
    const bytes = file(`dicom-syntaxes/${name}`);
    const start = 144 + bytes.readUInt32LE(140);
    const isDeflated = name.includes('Deflated');
    const body = Buffer.from(isDeflated ? inflateRawSync(bytes.subarray(start)) : bytes.subarray(start));
    body.write('5', body.indexOf('\\4.700000') + 1);
    const copy = Buffer.concat([bytes.subarray(0, start), isDeflated ? deflateRawSync(body) : body]);
    return (await read({ a: bytes, b: copy })).data.slice(0, 512 * 512);
  }
  const mean = (values: any) => values.reduce((sum, value) => sum + value, 0) / values.length;

  test('every lossless form of one CT image gives the same pixels', async () => {
    const expected = await pixelsOf('CTImage.dcm');
    expect(mean(expected)).toBeCloseTo(-949.076, 3);
    const names = readdirSync(`${formats}/dicom-syntaxes`).filter((name) => /Lossless|Endian|Process14/.test(name));
    expect(names).toHaveLength(9);
    for (const name of names) expect([name, differs(await pixelsOf(name), expected)]).toEqual([name, false]);
  });

  test.each(['CT1', 'CT2'])('the HTJ2K picture %s gives its raw pixels', async (name) => {
    const size: any = {
      '00280010': ['US', 512],
      '00280011': ['US', 512],
      '00280101': ['US', 16],
      '00280102': ['US', 15],
      '00280103': ['US', 1],
    };
    const pixels: any = {
      '00281052': undefined,
      '7fe00010': ['OB', [new Uint8Array(0), file(`htj2k/j2c/${name}.j2c`)]],
    };
    const [a, b] = [0, 1].map((k) => dicom(ctSlice(k, { ...size, ...pixels }), '1.2.840.10008.1.2.4.201'));
    expect(
      differs((await read({ a, b }, { unit: 'hu' })).data.subarray(0, 512 * 512), file(`htj2k/raw/${name}.RAW`)),
    ).toBe(false);
  });

  test.each(['RLE', 'big_endian', 'jpeg_2k_lossless', 'jpeg_ls_lossless'])('a multi-frame MR as %s', async (form) => {
    const [plain, other] = await Promise.all(
      ['', `_${form}`].map((suffix) => read(named('pydicom-data', `emri_small${suffix}.dcm`))),
    );
    expect([other.dims, differs(other.data, plain.data)]).toEqual([[64, 64, 10], false]);
  });

  test('every form of one NRRD gives its raw data', async () => {
    const ball = (...endings: string[]) =>
      read(named('nrrd', ...endings.map((ending) => `BallBinary30x30x30${ending}`)));
    for (const endings of [
      ['.nrrd'],
      ['_gz.nrrd'],
      ['_gz_lineskip.nrrd'],
      ['_gz_byteskip_minus_one.nrrd'],
      ['.nhdr', '.raw'],
      ['_byteskip_minus_one.nhdr', '.raw'],
      ['_byteskip_minus_one_nifti.nhdr', '.nii.gz'],
    ]) {
      expect([endings, differs((await ball(...endings)).data, file('nrrd/BallBinary30x30x30.raw'))]).toEqual([
        endings,
        false,
      ]);
    }
    await expectRefusal(ball('_nifti.nhdr', '.nii.gz'), 'corrupt-file', /352 bytes more/);
  });
});
