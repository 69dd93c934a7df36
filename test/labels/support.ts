import { gzipSync } from 'node:zlib';
import { bytesSource } from '../../src/io/bytes/source.js';
import { readLabels } from '../../src/io/labels/read-labels.js';
import { sortContents } from '../../src/io/labels/sort-contents.js';
import { ASSETS } from '../../src/io/loader/assets.js';
import { niftiHeader } from '../io/support/nifti.js';
import { bytesOf, join, type Files } from '../io/support/read.js';

/** 12 × 10 × 8 voxels of 2 × 3 × 4 mm, the first at (10, 20, 30). */
export const SCAN: any = {
  dims: [12, 10, 8],
  indexToWorld: [2, 0, 0, 0, 0, 3, 0, 0, 0, 0, 4, 0, 10, 20, 30, 1],
  isUneven: false,
};
export const SFORM = [-2, 0, 0, -10, 0, -3, 0, -20, 0, 0, 4, 30];

type At<T> = (x: number, y: number, z: number) => T;

export const voxels = (valueAt: At<any>, [nx, ny, nz] = SCAN.dims): number[] =>
  Array.from({ length: nx * ny * nz }, (_, i) =>
    Number(valueAt(i % nx, Math.floor(i / nx) % ny, Math.floor(i / nx / ny))),
  );

export const liver: At<boolean> = (x, y, z) => x >= 1 && x < 6 && y >= 2 && y < 5 + (z % 2) && z >= 1 && z < 5;
export const rib: At<boolean> = (x, y, z) => x >= 8 && y === z;
/** It overlaps the liver. */
export const tumour: At<boolean> = (x, y, z) => x >= 4 && x < 8 && y === 3 && z >= 2 && z < 4;
export const both: At<number> = (...at) => (liver(...at) ? 5 : rib(...at) ? 7 : 0);

const DATATYPES: any = { Uint8Array: 2, Int16Array: 4, Float32Array: 16 };

export function nifti(valueAt: At<any>, { Type = Uint8Array, extension = '', ...header }: any = {}) {
  const text = Buffer.alloc(extension ? 16 * Math.ceil((Buffer.byteLength(extension) + 8) / 16) : 0);
  const dims = header.dims ?? SCAN.dims;
  const head = niftiHeader({
    dims,
    sform: SFORM,
    datatype: DATATYPES[Type.name],
    offset: 352 + text.length,
    ...header,
  });
  if (extension) {
    head[348] = 1;
    text.writeInt32LE(text.length);
    text.write(extension, 8);
  }
  return new Uint8Array(gzipSync(join(head, text, bytesOf(Type.from(voxels(valueAt, dims))))));
}

const context = { assets: ASSETS, progress: () => undefined };
const sourcesOf = (files: Files) => Object.entries(files).map(([name, content]) => bytesSource(name, join(content)));

/** What the label worker does, on this thread. */
export const labelsOf = (files: Files, scan = SCAN, more = {}) =>
  readLabels(sourcesOf(files), context, { scan, ...more });
export const sort = (files: Files) => sortContents(sourcesOf(files), context);

/** 1 in the structure of this name or id, and 0 elsewhere. */
export function maskOf({ structures, dims }: any, key: string | number) {
  const { runs } = structures.find(({ id, name }) => id === key || name === key);
  const mask = new Array(dims[0] * dims[1] * dims[2]).fill(0);
  for (let i = 0; i < runs.length; i += 2) mask.fill(1, runs[i], runs[i + 1]);
  return mask;
}

export const listOf = ({ structures }: any) => structures.map(({ id, name }) => `${id} ${name}`).join(', ');
