import { expect } from 'vitest';
import { SkiagramError } from '../../../src/core/error.js';
import { transformPoint } from '../../../src/core/vec.js';
import { ASSETS } from '../../../src/io/loader/assets.js';
import { bytesSource } from '../../../src/io/bytes/source.js';
import { readScan } from '../../../src/io/loader/read-volume.js';

export type Files = Record<string, Uint8Array | string>;

export const join = (...parts: (Uint8Array | string)[]) =>
  new Uint8Array(Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part))));

export const bytesOf = (array: ArrayBufferView) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/** Little-endian numbers as big-endian ones. */
export const swapped = (array: any) =>
  bytesOf(array).map((_, i, all) => all[i + array.BYTES_PER_ELEMENT - 1 - 2 * (i % array.BYTES_PER_ELEMENT)]);

/** What the load worker does, on this thread, which is quicker to start. */
export function read(files: Files, { series, unit }: any = {}) {
  const sources = Object.entries(files).map(([name, content]) => bytesSource(name, join(content)));
  return readScan(sources, { assets: ASSETS, unit, progress: () => undefined }, series).then(({ volume }) => volume);
}

export async function expectRefusal(loading: Promise<unknown>, code: string, message: RegExp) {
  const error: any = await loading.then(
    () => undefined,
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(SkiagramError);
  expect(`${error.code}: ${error.message}`).toMatch(new RegExp(`^${code}: `));
  expect(error.message).toMatch(message);
  return error;
}

export const codesOf = (volume: any) => volume.warnings.map((warning) => warning.code);

export const DIMS = [4, 3, 5];
/** Every voxel differs, and the first are air. */
export const VOXELS = Int16Array.from({ length: 60 }, (_, i) => 37 * i - 1000);

/** Checks where the first voxel lies, and the step along each axis. */
export function expectGrid(volume: any, origin: number[], ...steps: number[][]) {
  const at = (index: any) => transformPoint(volume.indexToWorld, index);
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 4));
  expect(at([0, 0, 0])).toEqual(near(origin));
  steps.forEach((step, axis) => {
    expect(at([0, 1, 2].map((i) => Number(i === axis)))).toEqual(near(step.map((value, i) => value + origin[i])));
  });
}
