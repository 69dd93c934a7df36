// Large scans for the loading benchmark. Every slice has the same pixels, so they are compressed only once.
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { Zip, type ZipInputFile } from 'fflate';
import { ctSlice, dicom } from '../../test/io/support/dicom.js';
import { seeded } from '../../test/support/random.js';

export const SIDE = 512;

const END_OF_DEFLATE = Uint8Array.of(3, 0);

/** A noisy disc of water in air, which compresses about as a real CT does. */
const pixels = ((): Uint8Array => {
  const random = seeded(1);
  const isInside = (i: number): boolean => Math.hypot((i % SIDE) - SIDE / 2, i / SIDE - SIDE / 2) < SIDE / 2.5;
  return new Uint8Array(
    Uint16Array.from({ length: SIDE ** 2 }, (_, i) => (isInside(i) ? 950 : 0) + random(0, 100)).buffer,
  );
})();

/** Deflate blocks that any others may follow. */
const blocksOf = (bytes: Uint8Array): Buffer => deflateRawSync(bytes, { finishFlush: constants.Z_FULL_FLUSH });
const pixelBlocks = blocksOf(pixels);

function dicomSlice(k: number): Uint8Array {
  return dicom(ctSlice(k, { '00280010': ['US', SIDE], '00280011': ['US', SIDE], '7fe00010': ['OW', pixels] }));
}

function writeNifti(folder: string, depth: number): void {
  const header = Buffer.alloc(352);
  header.writeInt32LE(348);
  [3, SIDE, SIDE, depth].forEach((size, i) => header.writeInt16LE(size, 40 + 2 * i));
  header.writeInt16LE(4, 70);
  [1, 1, 1, 1, 0, 0, 0, 0, 352, 1, -1000].forEach((value, i) => header.writeFloatLE(value, 76 + 4 * i));
  header.writeInt16LE(1, 252);
  header.write('n+1', 344);
  const path = `${folder}/ct.nii.gz`;
  writeFileSync(path, Buffer.concat([Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255), blocksOf(header)]));
  let crc = crc32(header);
  for (let k = 0; k < depth; k++, crc = crc32(pixels, crc)) appendFileSync(path, pixelBlocks);
  const trailer = Uint32Array.of(crc, header.length + depth * pixels.length);
  appendFileSync(path, Buffer.concat([END_OF_DEFLATE, new Uint8Array(trailer.buffer)]));
}

function writeZip(folder: string, depth: number): void {
  const zip = new Zip((_, chunk) => appendFileSync(`${folder}/ct.zip`, chunk));
  for (let k = 0; k < depth; k++) {
    const slice = dicomSlice(k);
    const entry: ZipInputFile = { filename: `${k}.dcm`, compression: 8, size: slice.length, crc: crc32(slice) };
    zip.add(entry);
    entry.ondata!(
      null,
      Buffer.concat([blocksOf(slice.subarray(0, -pixels.length)), pixelBlocks, END_OF_DEFLATE]),
      true,
    );
  }
  zip.end();
}

function writeFolder(folder: string, depth: number, missing?: number): void {
  for (let k = 0; k < depth; k++) if (k !== missing) writeFileSync(`${folder}/${k}.dcm`, dicomSlice(k));
}

const WRITERS = {
  'NIfTI, gzip': writeNifti,
  'DICOM, zip': writeZip,
  'DICOM, folder': (folder: string, depth: number) => writeFolder(folder, depth),
  'DICOM, folder, a slice missing': (folder: string, depth: number) => writeFolder(folder, depth, depth >> 1),
};

export type Kind = keyof typeof WRITERS;
export const KINDS = Object.keys(WRITERS) as Kind[];

/** Makes `folder`, holding a scan of `SIDE` × `SIDE` × `depth`. */
export function writeScan(kind: Kind, folder: string, depth: number): void {
  mkdirSync(folder);
  WRITERS[kind](folder, depth);
}
