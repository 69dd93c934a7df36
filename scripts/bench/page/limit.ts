import shader from '../../../glsl/fetch-only.frag.glsl';
import { leaseGpu } from '../../../src/gl/shared.js';
import { createTarget } from '../../../src/gl/target.js';
import type { Storage } from '../../../src/gl/texture-3d.js';
import type { Volume } from '../../../src/index.js';
import { cutBricks } from '../../../src/projector/bricks.js';
import { createEncoding } from '../../../src/projector/encoding.js';
import { raysOf } from '../../../src/projector/rays.js';
import { Retreat } from '../../../src/projector/retreat.js';
import { surveyVolume } from '../../../src/projector/survey.js';
import { storeBricks } from '../../../src/projector/webgl/brick-store.js';
import { rayUniforms } from '../../../src/projector/webgl/cast.js';
import type { Contender } from './contender.js';

/** Only the fetches: the product's bricks and rays, in one draw a brick, with no sum across bricks and no pacing. */
export async function createLimit(volume: Volume, storage: Storage, pixels: number): Promise<Contender> {
  const lease = leaseGpu();
  const device = await lease.device();
  const survey = await surveyVolume(volume);
  const encoding = createEncoding(storage, survey);
  const maxVoxels = new Retreat().brickBytes / encoding.bytesPerTexel;
  const bricks = await cutBricks(survey, { maxSide: device.max3dSize, maxVoxels });
  const store = await storeBricks(device, bricks, { encoding, isFiltered: true, isStreaming: false });
  // A target each, or the driver could drop a draw that the next one covers.
  const targets = bricks.map(() => createTarget(device, pixels, pixels, 1));
  return {
    async run(geometry) {
      const rays = raysOf(geometry, volume);
      for await (const batch of store.batches()) {
        batch.forEach((brick, k) => device.draw(device.program(shader), rayUniforms(brick, rays), targets[k]));
      }
      return targets[targets.length - 1].read();
    },
    dispose() {
      for (const target of targets) target.dispose();
      store.dispose();
      lease.release();
    },
  };
}
