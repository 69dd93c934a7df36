import shader from '../../../glsl/projector/fetch-only.frag.glsl';
import { leaseGpu } from '../../../src/gl/shared.js';
import { createTarget } from '../../../src/gl/target.js';
import type { Storage } from '../../../src/gl/texture-3d.js';
import type { Volume } from '../../../src/index.js';
import { cutBricks } from '../../../src/projector/bricks.js';
import { createEncoding } from '../../../src/projector/encoding.js';
import { raysOf } from '../../../src/projector/rays.js';
import { Fallback } from '../../../src/projector/fallback.js';
import { voxelStatistics } from '../../../src/projector/statistics.js';
import { storeBricks } from '../../../src/projector/webgl/brick-store.js';
import { rayUniforms } from '../../../src/projector/webgl/draw-rays.js';
import type { Contender } from './contender.js';

/** Only the fetches: the product's bricks and rays, in one draw a brick, with no sum across bricks and no pacing. */
export async function createLimit(volume: Volume, storage: Storage, pixels: number): Promise<Contender> {
  const lease = leaseGpu();
  const device = await lease.device();
  const statistics = await voxelStatistics(volume);
  const encoding = createEncoding(storage, statistics);
  const maxVoxels = new Fallback().brickBytes / encoding.bytesPerTexel;
  const bricks = await cutBricks(statistics, { maxSide: device.max3dSize, maxVoxels });
  const store = await storeBricks(device, bricks, { encoding, isFiltered: true, isStreaming: false });
  // A target each, or the driver could drop a draw that the next one covers.
  const targets = bricks.map(() => createTarget(device, pixels, pixels, 1));
  const program = await device.program(shader);
  return {
    async run(geometry) {
      const rays = raysOf(geometry, volume);
      store.resident.forEach((brick, k) => device.draw(program, rayUniforms(brick, rays), targets[k]));
      return targets[targets.length - 1].read();
    },
    dispose() {
      for (const target of targets) target.dispose();
      store.dispose();
      lease.release();
    },
  };
}
