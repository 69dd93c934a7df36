import type { Vec3 } from '../../../src/core/vec.js';
import { createProjector, createVolume, type Geometry } from '../../../src/index.js';
import { median } from '../median.js';

const SIZES: Vec3[] = [
  [128, 128, 128],
  [256, 256, 256],
  [512, 512, 512],
  [512, 512, 3000],
];
const [SIN, COS] = [Math.sin(0.35), Math.cos(0.35)];
/** Each size is timed on so many samples a round, after as many to warm up. */
const SAMPLES = 2 ** 27;
const ROUNDS = 3;

export interface Scaled {
  dims: Vec3;
  backend: 'webgl2' | 'cpu';
  nsPerSample: number;
  bytesPerVoxel: number;
}

/** Projects a full volume obliquely, with rays one voxel apart: cos(angle) samples a voxel. */
async function measure(dims: Vec3, backend: Scaled['backend']): Promise<Scaled> {
  const [nx, ny, nz] = dims;
  const data = new Int16Array(nx * ny * nz).fill(40);
  const projector = await createProjector(createVolume({ data, dims, spacing: [1, 1, 1], unit: 'hu' }), { backend });
  const geometry: Geometry = {
    direction: [-SIN, COS, 0],
    center: [nx / 2, ny / 2, nz / 2],
    u: [COS, SIN, 0],
    v: [0, 0, -1],
    width: Math.ceil(nx * COS + ny * SIN),
    height: nz,
  };
  const runs = Math.ceil(SAMPLES / data.length);
  const times: number[] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const start = performance.now();
    for (let run = 0; run < runs; run++) await projector.project(geometry);
    times.push((performance.now() - start) / runs);
  }
  const bytesPerVoxel = projector.info.bytes / data.length;
  projector.dispose();
  return { dims, backend, nsPerSample: (1e6 * median(times.slice(1))) / (data.length * COS), bytesPerVoxel };
}

export async function measureScaling(): Promise<Scaled[]> {
  const results: Scaled[] = [];
  for (const backend of ['webgl2', 'cpu'] as const)
    for (const dims of SIZES) results.push(await measure(dims, backend));
  return results;
}
