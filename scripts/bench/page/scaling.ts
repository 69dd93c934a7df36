import type { Vec3 } from '../../../src/core/vec.js';
import { createProjector, createVolume, type Geometry } from '../../../src/index.js';

const SIZES: Vec3[] = [
  [128, 128, 128],
  [256, 256, 256],
  [512, 512, 512],
  [512, 512, 3000],
];
const [SIN, COS] = [Math.sin(0.35), Math.cos(0.35)];

export interface Scaled {
  dims: Vec3;
  nsPerSample: number;
  bytesPerVoxel: number;
}

/** Projects full volumes of each size obliquely, with rays one voxel apart: cos(angle) samples a voxel. */
export async function measureScaling(): Promise<Scaled[]> {
  const results: Scaled[] = [];
  for (const dims of SIZES) {
    const [nx, ny, nz] = dims;
    const data = new Int16Array(nx * ny * nz).fill(40);
    const projector = await createProjector(createVolume({ data, dims, spacing: [1, 1, 1], unit: 'hu' }), {
      backend: 'webgl2',
    });
    const geometry: Geometry = {
      direction: [-SIN, COS, 0],
      center: [nx / 2, ny / 2, nz / 2],
      u: [COS, SIN, 0],
      v: [0, 0, -1],
      width: Math.ceil(nx * COS + ny * SIN),
      height: nz,
    };
    const runs = Math.ceil(2 ** 27 / data.length);
    await projector.project(runs > 1 ? geometry : { ...geometry, height: 64 });
    const start = performance.now();
    for (let run = 0; run < runs; run++) await projector.project(geometry);
    const nsPerSample = (1e6 * (performance.now() - start)) / runs / (data.length * COS);
    results.push({ dims, nsPerSample, bytesPerVoxel: projector.info.bytes / data.length });
    projector.dispose();
  }
  return results;
}
