import { compose } from '../core/vec.js';
import { phantomIndexToWorld, sheppLoganEllipsoids } from './shepp-logan-shapes.js';

/** Samples along each edge of a voxel. */
const SAMPLES = 5;

/** Adds `amount` for each sample from `first` on, to a row that is held as differences between neighbouring voxels. */
function addFrom(differences: Int32Array, first: number, amount: number): void {
  const voxel = Math.floor(first / SAMPLES);
  const before = first - voxel * SAMPLES;
  differences[voxel] += amount * (SAMPLES - before);
  differences[voxel + 1] += amount * before;
}

/** Adds the samples of voxel row (y, z) that `m` takes into the unit ball. A line meets the ball in one interval. */
function addEllipsoid(differences: Int32Array, y: number, z: number, m: number[], tenths: number): void {
  const stepSquared = m[0] * m[0] + m[1] * m[1] + m[2] * m[2];
  for (let k = z * SAMPLES; k < (z + 1) * SAMPLES; k++) {
    for (let j = y * SAMPLES; j < (y + 1) * SAMPLES; j++) {
      const px = m[4] * j + m[8] * k + m[12];
      const py = m[5] * j + m[9] * k + m[13];
      const pz = m[6] * j + m[10] * k + m[14];
      const middle = -(px * m[0] + py * m[1] + pz * m[2]) / stepSquared;
      const halfSquared = middle * middle + (1 - px * px - py * py - pz * pz) / stepSquared;
      if (halfSquared < 0) continue;
      const half = Math.sqrt(halfSquared);
      addFrom(differences, Math.ceil(middle - half), tenths);
      addFrom(differences, Math.floor(middle + half) + 1, -tenths);
    }
  }
}

function writeRow(differences: Int32Array, data: Float32Array, start: number, size: number): void {
  const perCount = 1 / (10 * SAMPLES * SAMPLES * SAMPLES);
  for (let x = 0, sum = 0; x < size; x++) data[start + x] = (sum += differences[x]) * perCount;
}

/** The phantom on size³ voxels, each the mean of 5³ samples, which are counted along x and not visited. */
export function rasterizeSheppLogan(size: number, onSlice?: (done: number) => void): Float32Array {
  const sampleToWorld = phantomIndexToWorld(size * SAMPLES);
  const shapes = sheppLoganEllipsoids().map(({ tenths, worldToBall }) => ({
    tenths,
    sampleToBall: compose(worldToBall, sampleToWorld),
  }));
  const data = new Float32Array(size ** 3);
  const differences = new Int32Array(size + 2);
  for (let z = 0; z < size; z++) {
    // All turns are about z, so a shape's z in the ball depends on the slice alone.
    const met = shapes.filter(
      ({ sampleToBall: m }) => m[10] * z * SAMPLES + m[14] <= 1 && m[10] * (z + 1) * SAMPLES + m[14] >= -1,
    );
    for (let y = 0; y < size; y++) {
      differences.fill(0);
      for (const { sampleToBall, tenths } of met) addEllipsoid(differences, y, z, sampleToBall, tenths);
      writeRow(differences, data, size * (y + size * z), size);
    }
    onSlice?.(z + 1);
  }
  return data;
}
