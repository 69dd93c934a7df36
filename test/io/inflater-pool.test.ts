// The WebAssembly inflater against zlib, and large zips through the workers that run it.
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test, vi } from 'vitest';
import { bytesSource, type Ranges } from '../../src/io/bytes/source.js';
import { createInflaterPool } from '../../src/io/containers/inflater-pool.js';
import { listZip } from '../../src/io/containers/zip.js';
import { ASSETS } from '../../src/io/loader/assets.js';
import { readScan } from '../../src/io/loader/read-volume.js';
import { seeded } from '../support/random.js';
import { ctSeries } from './support/dicom.js';
import { expectRefusal, join, VOXELS } from './support/read.js';

const pool = createInflaterPool(ASSETS.inflater);
const random = seeded(1);

async function inflate(packed: Uint8Array, original: Uint8Array, size = original.length) {
  let result: Buffer | undefined;
  const entry = { size, packedSize: packed.length, crc: crc32(original), isStored: false };
  await pool.lend(
    entry,
    async (target) => target.set(packed),
    async (bytes) => void (result = Buffer.from(bytes)),
  );
  return result;
}

const make = (length: number, byteAt: (i: number) => number) =>
  Buffer.from(new Uint8Array(length).map((_, i) => byteAt(i)));
const block = make(32000, () => random(0, 256));
const SAMPLES = {
  nothing: make(0, () => 0),
  'one byte': make(1, () => 7),
  noise: make(70000, () => random(0, 256)),
  'runs of every short period': make(40000, (i) => i % (1 + (i >> 10))),
  'bytes so uneven that codes take 15 bits': make(
    200000,
    () => -Math.log2(random()) + (random() < 0.002 ? random(0, 200) : 0),
  ),
  'the longest distances': Buffer.concat([block, block, block.subarray(5000)]),
};

test.each(Object.keys(SAMPLES))('inflates %s, however zlib packed it', async (name) => {
  const { Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE } = constants;
  const ways = [{ level: 0 }, { level: 1 }, { level: 9 }, { memLevel: 1 }];
  for (const options of [...ways, ...[Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE].map((strategy) => ({ strategy }))]) {
    expect((await inflate(deflateRawSync(SAMPLES[name], options), SAMPLES[name]))?.equals(SAMPLES[name])).toBe(true);
  }
});

test('damage gives nothing, and does no harm to the next entry', async () => {
  const original = make(3000, (i) => (i % 7) * random(0, 3));
  const packed = deflateRawSync(original);
  for (let at = 0; at < packed.length - 1; at += at < 80 ? 1 : 13) {
    const flipped = Buffer.from(packed);
    flipped[at] ^= 1 << (at % 8);
    expect((await inflate(flipped, original)) ?? original).toEqual(original);
    expect(await inflate(packed.subarray(0, at), original)).toBeUndefined();
  }
  for (const size of [10, 2999, 3001]) expect(await inflate(packed, original, size)).toBeUndefined();
  expect(await inflate(packed, original)).toEqual(original);
});

test('the start of a stream gives the start of its content, or nothing if it is too short for that', async () => {
  const original = SAMPLES['bytes so uneven that codes take 15 bits'];
  const packed = deflateRawSync(original, { memLevel: 1 });
  const starts = [];
  for (let length = 0; length < 400; length++) starts.push(await pool.inflateStart(packed.subarray(0, length), 500));
  expect(starts[0]).toBeUndefined();
  expect(starts.at(-1)).toBeDefined();
  for (const start of starts) if (start) expect(original.subarray(0, 500).equals(start)).toBe(true);
});

test('a look at an entry of a large zip can go on past its head', async () => {
  const original = SAMPLES['runs of every short period'];
  const zip = zipSync({ filler: [new Uint8Array(2 ** 22), { level: 0 }], original });
  const [, file] = await listZip('zip', bytesSource('', zip).ranges!, { inflaters: pool });
  const chunks = [];
  for await (const chunk of file.open(true)) chunks.push(chunk);
  expect(chunks[0].length).toBe(2 ** 13);
  expect(Buffer.concat(chunks).equals(original)).toBe(true);
});

/** A zip that is large enough for the pool. */
const largeZip = (level: 0 | 6) =>
  zipSync({ filler: [new Uint8Array(2 ** 22), { level: 0 }], ...ctSeries() }, { level });

const read = (zip: Uint8Array, inflaters = pool) =>
  readScan([bytesSource('ct.zip', zip)], { assets: ASSETS, inflaters, progress: () => undefined }).then(
    ({ volume }) => volume,
  );

test.each([0, 6] as const)('the slices of a large zip of level %i come from the workers', async (level) => {
  const lend = vi.fn(pool.lend);
  expect((await read(largeZip(level), { ...pool, lend })).data).toEqual(VOXELS);
  expect(lend.mock.settledResults.map(({ value }) => value)).toEqual(new Array(5).fill(true));
});

test('without the workers, a large zip still opens', async () => {
  const missing = createInflaterPool(new URL('missing.js', import.meta.url).href);
  expect((await read(largeZip(6), missing)).data).toEqual(VOXELS);
});

test('a wrong checksum in a large zip is named', async () => {
  const padded = ctSeries(() => ({
    '00280010': ['US', 3000],
    '7fe00010': ['OW', new Uint16Array(12000).map(() => random(0, 4096))],
  }));
  const zip = Buffer.from(zipSync({ filler: [new Uint8Array(2 ** 22), { level: 0 }], ...padded }));
  zip[zip.lastIndexOf('PK\x01\x02') + 16] ^= 1;
  await expectRefusal(read(zip), 'corrupt-file', /^ct\.zip\/4\.dcm .*checksum/);
});

test('the files of a zip are shown as they arrive, but only its directory is believed', async () => {
  const zip = Buffer.from(zipSync({ a: join('one'), b: join('two') }));
  zip.write('c', zip.lastIndexOf('PK\x01\x02') + 46);
  const early: unknown[] = [];
  let finish: (size: number) => void;
  const ranges: Ranges = { ...bytesSource('', zip).ranges!, size: () => new Promise((resolve) => (finish = resolve)) };
  const onArrival = async (file) => early.push(file) === 2 && finish(zip.length);
  const files = await listZip('zip', ranges, { onArrival });
  expect(files.map((file) => [file.name, early.includes(file)])).toEqual([
    ['zip/a', true],
    ['zip/c', false],
  ]);
});
