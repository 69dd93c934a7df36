// Damaged files give a sound volume or a SkiagramError. MUTATIONS=20000 runs a longer search.
import { readFileSync } from 'node:fs';
import { deflateSync, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test, vi } from 'vitest';
import { SkiagramError } from '../../src/core/error.js';
import { bytesSource } from '../../src/io/bytes/source.js';
import { splitMultipart } from '../../src/io/net/multipart.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { seeded } from '../support/random.js';
import { pictureSlice } from './support/codecs.js';
import { ctSeries, DEFLATED, dicom, enhancedCt, IMPLICIT } from './support/dicom.js';
import { niftiHeader } from './support/nifti.js';
import { bytesOf, join, read, VOXELS, type Files } from './support/read.js';

// Starting a codec's worker for each mutation would take most of the time, so its code runs on this thread.
vi.mock('../../src/io/dicom/codecs/codec.js', () => ({ serveCodec: () => undefined }));
vi.mock('../../src/core/worker-client.js', async () => {
  const { decode } = await import('../../src/io/dicom/codecs/jpeg-worker.js');
  return { startWorker: () => ({ call: async (_, request) => decode(request), stop: () => undefined }) };
});

const ROUNDS = Number(process.env.MUTATIONS ?? 250);
const EDGES = [
  '\0',
  '\xff',
  '\x7f',
  '\x80',
  '\xff\xff\xff\xff',
  '\0\0\0\0',
  '\xff\xff\xff\x7f',
  '-',
  '.',
  '\n',
  ' ',
  '\\',
  '999999',
  '1e308',
  'nan',
  '0',
];

function mutate(original: Uint8Array, random: ReturnType<typeof seeded>) {
  const below = (limit: number) => Math.floor(random(0, limit));
  let bytes = original;
  for (let left = 1 + below(3); left > 0; left--) {
    // Mostly in the header, which is where a parser decides things.
    const at = below(random() < 0.7 ? Math.min(bytes.length, 900) : bytes.length);
    const edge = EDGES[below(EDGES.length)];
    const [insert, remove] = (
      [
        [Uint8Array.of(bytes[at] ^ (1 << below(8))), 1],
        [Uint8Array.of(below(256)), 1],
        [edge, edge.length],
        [edge, edge.length],
        [edge, 0],
        ['', random() < 0.5 ? Infinity : below(16)],
      ] as const
    )[below(6)];
    bytes = join(bytes.subarray(0, at), insert, bytes.subarray(at + remove));
  }
  return bytes;
}

const RAW = bytesOf(VOXELS);
const NIFTI = join(niftiHeader({ qform: [0, 0, 1, 5, 5, 5], scaling: [1, 0] }), RAW);
const nrrd = (fields: string) =>
  `NRRD0004\ntype: short\ndimension: 4\nspace: RAS\nsizes: 1 4 3 5\nspace directions: none (1,0,0) (0,1,0) (0,0,1)\nspace origin: (1,2,3)\nendian: little\n${fields}\n\n`;
const mha = (fields: string) =>
  `NDims = 3\nDimSize = 4 3 5\nElementSpacing = 1 2 3\nOffset = 1 2 3\nElementNumberOfChannels = 1\nElementType = MET_SHORT\n${fields}\n`;

function compressed(name: string, syntax: string) {
  const frame = readFileSync(`${import.meta.dirname}/../fixtures/io/${name}.bin`);
  const slice = (k: number) => pictureSlice(k, [new Uint8Array(0), frame], `1.2.840.10008.1.2.${syntax}`);
  return { a: slice(0), b: slice(1) };
}

/** The first file of each is the one that is damaged. */
const SAMPLES: Record<string, Files> = {
  'NIfTI-1': { ct: NIFTI },
  'NIfTI-2': { ct: join(niftiHeader({ version: 2, sform: null, qform: [0, 0, 0, 0, 0, 0] }), RAW) },
  gzip: { ct: join(gzipSync(NIFTI.slice(0, 99)), gzipSync(NIFTI.slice(99))) },
  zip: { ct: zipSync({ a: NIFTI, b: [join('litter'), { level: 0 }] }, { mtime: '2020-01-01' }) },
  'NRRD in gzip': { ct: join(nrrd('encoding: gzip\nline skip: 1\nbyte skip: -1'), '\n', gzipSync(RAW)) },
  'NRRD as text': { ct: nrrd('encoding: text') + VOXELS.join(' ') },
  'NRRD detached': { ct: nrrd('encoding: hex\ndata file: s%d 1 1 1'), s1: Buffer.from(RAW).toString('hex') },
  'MetaImage compressed': { ct: join(mha('CompressedData = True\nElementDataFile = LOCAL'), deflateSync(RAW)) },
  'MetaImage detached': { ct: mha('HeaderSize = -1\nElementDataFile = s%d 1 1 1'), s1: RAW },
  DICOM: ctSeries(() => ({ '00080005': ['CS', '\\ISO 2022 IR 87'], '00280120': ['US', 37] }), { count: 3 }),
  'DICOM implicit': ctSeries(undefined, { syntax: IMPLICIT, isBare: true, count: 2 }),
  'DICOM deflated': ctSeries(undefined, { syntax: DEFLATED, count: 2 }),
  'DICOM enhanced': { ct: dicom(enhancedCt([1, 0, 2])) },
  RLE: compressed('rle', '5'),
  'lossless JPEG': compressed('jpeg-lossless', '4.70'),
  'lossy JPEG': compressed('jpeg-12-bit', '4.51'),
};

async function survive(original: Uint8Array, open: (bytes: Uint8Array) => Promise<unknown>) {
  await open(original);
  let refused = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    await open(mutate(original, seeded(seed))).catch((error) => {
      if (!(error instanceof SkiagramError)) throw new Error(`Seed ${seed} threw ${error}`, { cause: error });
      refused++;
    });
  }
  expect(refused).toBeGreaterThan(0);
}

test.each(Object.keys(SAMPLES))('%s', (kind) => {
  const [[name, content]] = Object.entries(SAMPLES[kind]);
  return survive(join(content), async (bytes) => {
    const volume = await read({ ...SAMPLES[kind], [name]: bytes });
    expect(() => createVolume(volume)).not.toThrow();
    expect(volume.data.every(Number.isFinite)).toBe(true);
  });
});

test('multipart', () =>
  survive(join('--b\r\nA: 1\r\n\r\none\r\n--b\r\n\r\ntwo\r\n--b--'), async (bytes) => {
    const parts = await splitMultipart('answer', 'multipart/related', bytesSource('answer', bytes).ranges!);
    expect(parts.every(({ size }) => size! >= 0 && size! < bytes.length)).toBe(true);
  }));
