import { transformPoint, type Vec3 } from '../../src/core/vec.js';
import { createVolume } from '../../src/volume/create-volume.js';
import type { Volume } from '../../src/volume/volume.js';

/** A volume whose voxels are `valueAt` their world positions. */
export function sampled(grid: { dims: Vec3; spacing: Vec3; origin: Vec3 }, valueAt: (point: Vec3) => number): Volume {
  const [nx, ny, nz] = grid.dims;
  const { indexToWorld } = createVolume({ ...grid, data: new Uint8Array(nx * ny * nz) });
  const data = Float32Array.from({ length: nx * ny * nz }, (_, i) =>
    valueAt(transformPoint(indexToWorld, [i % nx, Math.floor(i / nx) % ny, Math.floor(i / nx / ny)])),
  );
  return createVolume({ ...grid, data });
}

export const gaussian = ([x, y, z]: Vec3, [a, b, c]: Vec3, sigma: number) =>
  Math.exp(-((x - a) ** 2 + (y - b) ** 2 + (z - c) ** 2) / (2 * sigma ** 2));

/** A body with no symmetry, in Hounsfield units. */
export const lumpyBody = () =>
  sampled({ dims: [64, 56, 48], spacing: [2, 2.25, 2.5], origin: [-50, -80, 100] }, (point) => {
    const lumps =
      gaussian(point, [13, -18, 159], 20) + gaussian(point, [40, -5, 180], 9) + gaussian(point, [0, -45, 140], 8);
    return Math.round(1500 * lumps - 1000);
  });

/** A float32 MetaImage. The volume's axes must be the world's. */
export function metaImage({ data, dims, indexToWorld: m }: Volume): Buffer {
  const header = [
    'ObjectType = Image',
    'NDims = 3',
    'BinaryData = True',
    'BinaryDataByteOrderMSB = False',
    'TransformMatrix = 1 0 0 0 1 0 0 0 1',
    `Offset = ${m.slice(12, 15).join(' ')}`,
    `ElementSpacing = ${m[0]} ${m[5]} ${m[10]}`,
    `DimSize = ${dims.join(' ')}`,
    'ElementType = MET_FLOAT',
    'ElementDataFile = LOCAL\n',
  ];
  return Buffer.concat([Buffer.from(header.join('\n')), Buffer.from(new Float32Array(data).buffer)]);
}

export const floatsOf = (bytes: Uint8Array) => new Float32Array(new Uint8Array(bytes).buffer);

/** Σ|a − b| / Σ|b| */
export function relativeL1(actual: Float32Array, expected: Float32Array): number {
  const sum = (term: (value: number, i: number) => number) => expected.reduce((all, b, i) => all + term(b, i), 0);
  return sum((b, i) => Math.abs(actual[i] - b)) / sum(Math.abs);
}
