import type { Vec3 } from '../../core/vec.js';
import type { Device } from '../../gl/device.js';
import { GpuFailure, GpuFull } from '../../gl/failure.js';
import { fence } from '../../gl/fence.js';
import { createTexture3d, type Texture3d } from '../../gl/texture-3d.js';
import { sizeOf, voxelsIn, type Brick } from '../bricks.js';
import type { Encoding } from '../encoding.js';
import type { GpuBrick } from './draw-rays.js';

/** Few large uploads, since each leaks a little on some Intel drivers; but none so large that the page stalls. */
const UPLOAD_BYTES = 2 ** 24;

/** A volume's bricks on the GPU. */
export interface BrickStore {
  count: number;
  bytes: number;
  /** None when streaming. */
  resident: GpuBrick[];
  /** All bricks at once; or, when streaming, one after the other, each valid until the next is asked for. */
  batches(signal?: AbortSignal): AsyncIterable<GpuBrick[]>;
  dispose(): void;
}

export interface StoreOptions {
  encoding: Encoding;
  isFiltered: boolean;
  isStreaming: boolean;
}

async function upload(brick: Brick, to: Texture3d, encoding: Encoding, signal?: AbortSignal): Promise<GpuBrick> {
  const [width, height, depth] = sizeOf(brick);
  const slices = Math.min(depth, Math.ceil(UPLOAD_BYTES / (width * height * encoding.bytesPerTexel)));
  const texels = encoding.createTexels(width * height * slices);
  for (let z = 0; z < depth; z += slices) {
    const size: Vec3 = [width, height, Math.min(slices, depth - z)];
    await encoding.fill(texels, brick, z, size[2], signal);
    to.write(texels, size, z);
  }
  const densityScale = encoding.densityPerTexel * (encoding.storage === 'R16' ? 0xffff : 1);
  return { ...brick, texture: to.texture, densityScale };
}

export async function storeBricks(
  device: Device,
  bricks: Brick[],
  { encoding, isFiltered, isStreaming }: StoreOptions,
  signal?: AbortSignal,
): Promise<BrickStore> {
  const allocate = (brick: Brick): Texture3d => createTexture3d(device, encoding.storage, sizeOf(brick), isFiltered);
  const sizes = bricks.map((brick) => voxelsIn(brick) * encoding.bytesPerTexel);
  const textures: Texture3d[] = [];
  const dispose = (): void => textures.splice(0).forEach((texture) => texture.dispose());

  async function* stream(castSignal?: AbortSignal): AsyncIterable<GpuBrick[]> {
    for (const brick of bricks) {
      const texture = allocate(brick);
      textures.push(texture);
      try {
        yield [await upload(brick, texture, encoding, castSignal)];
        // The driver frees a texture only after the draws that read it.
        await fence(device);
      } finally {
        dispose();
      }
    }
  }

  if (isStreaming) {
    const bytes = sizes.reduce((a, b) => Math.max(a, b), 0);
    return { count: bricks.length, bytes, resident: [], batches: stream, dispose };
  }

  const resident: GpuBrick[] = [];
  try {
    // All are allocated first, so that a volume that does not fit is found out before any is filled.
    for (const brick of bricks) textures.push(allocate(brick));
    for (const [k, brick] of bricks.entries()) resident.push(await upload(brick, textures[k], encoding, signal));
  } catch (error) {
    const isFull = error instanceof GpuFailure && error.kind === 'memory' && textures.length > 0;
    dispose();
    throw isFull ? new GpuFull('memory', 'The GPU has no room for the whole volume.') : error;
  }
  return {
    count: bricks.length,
    bytes: sizes.reduce((a, b) => a + b, 0),
    resident,
    dispose,
    async *batches() {
      if (resident.length > 0) yield resident;
    },
  };
}
