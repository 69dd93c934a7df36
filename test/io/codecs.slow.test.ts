import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { afterAll, describe, expect, test } from 'vitest';
import { tool } from '../support/outside.js';
import {
  compress,
  compressedPair,
  HEIGHT,
  PAIR_IN_HU,
  picture,
  pictureSlice,
  WASM_CODECS,
  WIDTH,
} from './support/codecs.js';
import { dicom, enhancedCt } from './support/dicom.js';
import { bytesOf, codesOf, expectRefusal, join, read } from './support/read.js';

const NO_TABLE = new Uint8Array(0);

describe.each(Object.keys(WASM_CODECS))('%s', (codec) => {
  const [syntax] = WASM_CODECS[codec];
  const pair = async (frame: (k: number) => any, changes = {}) =>
    read({
      a: pictureSlice(0, [NO_TABLE, await frame(0)], syntax, changes),
      b: pictureSlice(1, [NO_TABLE, await frame(1)], syntax, changes),
    });

  test('unsigned pixels', async () => {
    expect(await read(await compressedPair(codec))).toMatchObject({ data: PAIR_IN_HU, warnings: [] });
  });

  test('signed pixels', async () => {
    const signed = { '00280101': ['US', 16], '00280102': ['US', 15], '00280103': ['US', 1], '00281052': undefined };
    const volume = await pair(
      (k) =>
        compress(
          codec,
          Int16Array.from(picture(k), (value) => value - 1000),
        ),
      signed,
    );
    expect(volume.data).toEqual(PAIR_IN_HU);
  });

  test('signed pixels that a lossy codec took past their stored bits do not wrap round', async () => {
    const pixels = (k: number) =>
      Int16Array.from(picture(k), (value, i) => (i < 9 ? -2051 : i < 20 ? 2050 : value - 2000));
    const signed = { '00280103': ['US', 1], '00281052': undefined, '00282110': ['CS', '01'] };
    const volume = await pair((k) => compress(codec, pixels(k)), signed);
    expect(volume.data).toEqual(Int16Array.of(...pixels(0), ...pixels(1)));
  });

  test('signed pixels that a lossy codec took for unsigned ones do not wrap round', async () => {
    // Two rows of padding at −2048, and a patch of metal at 2047 within a bright rim. An error of 2 wraps each.
    const truth = Int16Array.from(picture(0), (_, i) => {
      const ring = Math.max(Math.abs((i % 45) - 20), Math.abs(Math.floor(i / 45) - 20));
      return i < 90 ? -2048 : ring < 3 ? 2047 : ring < 5 ? 1700 : 40;
    });
    const coded = Uint16Array.from(truth, (value, i) => (value + (i % 3 ? 0 : value < 0 ? -2 : 2)) & 0xfff);
    const signed = { '00280103': ['US', 1], '00281052': undefined, '00282110': ['CS', '01'] };
    const { data } = await pair(() => compress(codec, coded), signed);
    expect(Math.max(...Array.from(truth, (value, i) => Math.abs(data[i] - value)))).toBe(2);
  });

  test('8 bits in cells of 16', async () => {
    const volume = await pair((k) =>
      compress(
        codec,
        Uint8Array.from(picture(k), (value) => value >> 4),
      ),
    );
    expect(volume.data).toEqual(PAIR_IN_HU.map((value) => ((value + 1000) >> 4) - 1000));
  });

  test('a frame that is cut short, or not of the declared size, is refused', async () => {
    await expectRefusal(
      pair(async (k) => (await compress(codec, picture(k))).slice(0, -200)),
      'corrupt-file',
      /cut short/,
    );
    await expectRefusal(
      pair((k) => compress(codec, picture(k)), { '00280010': ['US', 9] }),
      'corrupt-file',
      /45 × 38/,
    );
  });
});

test.each([true, false])('frames in several fragments each, with an offset table: %s', async (hasTable) => {
  const frames = [await compress('JPEG-LS', picture(0)), await compress('JPEG-LS', picture(1))];
  const table = hasTable ? bytesOf(Uint32Array.of(0, 16 + frames[0].length + (frames[0].length % 2))) : NO_TABLE;
  const attributes = enhancedCt([0, 1], {
    '00280010': ['US', HEIGHT],
    '00280011': ['US', WIDTH],
    '7fe00010': ['OB', [table, ...frames.flatMap((frame) => [frame.slice(0, 100), frame.slice(100)])]],
  });
  const { data } = await read({ ct: dicom(attributes, WASM_CODECS['JPEG-LS'][0]) }, { unit: 'hu' });
  expect([...data]).toEqual([0, 1].flatMap((k) => [...picture(k)].map((value) => 37 * value + 444 * k - 1000)));
});

test('lossless JPEG restarts its prediction at a restart marker', async () => {
  // By hand from T.81, annex H: 2 × 2 pixels of 8 bits, predictor 2, a restart after each row. Each difference is 1,
  // which is coded as 0 then 1.
  const frame = join(
    '\xff\xd8\xff\xc3\0\x0b\x08\0\x02\0\x02\x01\x01\x11\0',
    `\xff\xc4\0\x14\0\x01${'\0'.repeat(15)}\x01`,
    '\xff\xdd\0\x04\0\x02\xff\xda\0\x08\x01\x01\0\x02\0\0',
    '\x5f\xff\xd0\x5f\xff\xd9',
  );
  const small = { '00280010': ['US', 2], '00280011': ['US', 2], '00281052': undefined };
  const [a, b] = [0, 1].map((k) => pictureSlice(k, [NO_TABLE, frame], '1.2.840.10008.1.2.4.57', small));
  expect([...(await read({ a, b })).data.slice(0, 4)]).toEqual([129, 130, 129, 130]);
});

test.each([
  ['55', /progressive lossy JPEG/],
  ['102', /video/],
  ['110', /JPEG XL/],
])('the transfer syntax ending in %s is refused by name', (ending, message) => {
  const [a, b] = [0, 1].map((k) => pictureSlice(k, [NO_TABLE, new Uint8Array(8)], `1.2.840.10008.1.2.4.${ending}`));
  return expectRefusal(read({ a, b }), 'unsupported-format', message);
});

describe.skipIf(!tool('dcmcjpeg'))('as DCMTK compresses', () => {
  const folder = mkdtempSync(`${tmpdir()}/skiagram-`);
  afterAll(() => rmSync(folder, { recursive: true }));

  function convert(files: Record<string, Uint8Array>, command: string) {
    const [program, ...flags] = command.split(' ');
    const one = (bytes: Uint8Array) => {
      writeFileSync(`${folder}/in`, bytes);
      execFileSync(tool(program)!, [...flags, `${folder}/in`, `${folder}/out`]);
      return readFileSync(`${folder}/out`);
    };
    return Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, one(bytes)]));
  }
  const plain = { a: pictureSlice(0, picture(0)), b: pictureSlice(1, picture(1)) };
  const PREDICTORS = [1, 2, 3, 4, 5, 6, 7].map((n) => `dcmcjpeg +el +sv ${n}`);

  test.each(['dcmcrle', 'dcmcjpls', 'dcmcjpeg +e1 +fs 1 -ot', ...PREDICTORS])(
    '%s loses nothing, signed or not',
    async (command) => {
      expect((await read(convert(plain, command))).data).toEqual(PAIR_IN_HU);
      const signed = { '00280101': ['US', 16], '00280102': ['US', 15], '00280103': ['US', 1], '00281052': undefined };
      const [a, b] = [0, 1].map((k) =>
        pictureSlice(
          k,
          Int16Array.from(picture(k), (value) => value - 1000),
          undefined,
          signed,
        ),
      );
      expect((await read(convert({ a, b }, command))).data).toEqual(PAIR_IN_HU);
    },
  );

  test('a point transform drops the low bits', async () => {
    const { data } = await read(convert(plain, 'dcmcjpeg +el +sv 1 +pt 2'));
    expect(data).toEqual(PAIR_IN_HU.map((value) => ((value + 1000) & ~3) - 1000));
  });

  // T.83 allows a decoder to be one level off.
  test.each(['dcmcjpeg +ee +bt', 'dcmcjpeg +ee +bt +q 20', 'dcmcjpeg +eb'])(
    '%s decodes as DCMTK does, to one level',
    async (command) => {
      const lossy = convert(plain, command);
      const unscaled = (files) =>
        Object.fromEntries(
          Object.entries(files).map(([name, bytes]: any) => [
            name,
            Buffer.from(bytes.toString('latin1').replace('(\0S\x10DS', '(\0U\x10DS'), 'latin1'),
          ]),
        );
      const [ours, theirs] = [await read(unscaled(lossy)), await read(unscaled(convert(lossy, 'dcmdjpeg')))];
      expect(Math.max(...Array.from(ours.data, (value, i) => Math.abs(value - theirs.data[i])))).toBeLessThanOrEqual(
        1.001,
      );
      expect(codesOf(ours)).toContain('lossy-compression');
    },
  );
});
