// Coarse copies of a body. A small DRR of one is cast several times faster, and is blurred as the binned X-ray is.
import { createRayCaster } from '../projector/create-projector.js';
import { createMeshCaster } from '../projector/mesh/mesh-caster.js';
import type { ShapeCaster } from '../projector/scene/cast-body.js';
import type { Vec3 } from '../core/vec.js';
import { clusterVertices } from '../mesh/cluster-vertices.js';
import { halve } from '../volume/halve.js';
import type { Volume } from '../volume/volume.js';
import { spacingOf } from '../volume/voxels.js';
import { meshPoints, volumePoints } from './shape.js';

/** A copy's voxels are at most this share of a pixel, and the cells in which a mesh's vertices merge this share. */
const [MAX_VOXEL, MAX_CELL] = [0.9, 1];
/** A mesh with fewer triangles is cast as it is. */
const MIN_TRIANGLES = 2000;

/** What is kept for a body until its projector is disposed. */
export interface Copies {
  points: Vec3[];
  /** The side of a cube as large as a voxel; 0 for a mesh. */
  voxelMm: number;
  /** The coarsest copy that is fine enough for pixels of this size. It may be the body's own caster. */
  casterFor(pixelMm: number): Promise<ShapeCaster>;
}

const kept = new WeakMap<ShapeCaster, Copies>();

function createCopies(original: ShapeCaster): Copies {
  const { shape, lifetime: signal } = original;
  const casters = new Map<number, Promise<ShapeCaster>>();
  const disposeOf = (caster: Promise<ShapeCaster>): void =>
    void caster.then(
      (made) => made.dispose(),
      () => undefined,
    );
  signal.addEventListener('abort', () => casters.forEach(disposeOf));
  function copy(key: number, create: () => Promise<ShapeCaster>): Promise<ShapeCaster> {
    signal.throwIfAborted();
    return casters.get(key) ?? casters.set(key, create()).get(key)!;
  }

  if (!('data' in shape)) {
    async function casterFor(pixelMm: number): Promise<ShapeCaster> {
      const mesh = shape as Exclude<typeof shape, Volume>;
      if (mesh.triangles.length < 3 * MIN_TRIANGLES) return original;
      // In steps of √2, so that one call's copies serve the next.
      const key = Math.floor(2 * Math.log2(MAX_CELL * pixelMm));
      const options = { wantsGpu: () => !!original.gpu, signal };
      return copy(key, () => createMeshCaster(clusterVertices(mesh, 2 ** (key / 2)), options));
    }
    return { points: meshPoints(shape), voxelMm: 0, casterFor };
  }

  const halves: Promise<Volume>[] = [Promise.resolve(shape)];
  const halved = (times: number): Promise<Volume> =>
    (halves[times] ??= halved(times - 1).then((finer) => halve(finer, { signal })));
  const spacing = spacingOf(shape);
  return {
    points: volumePoints(shape),
    voxelMm: Math.cbrt(spacing[0] * spacing[1] * spacing[2]),
    async casterFor(pixelMm) {
      const times = Math.floor(Math.log2((MAX_VOXEL * pixelMm) / Math.min(...spacing)));
      if (times < 1) return original;
      const options = { backend: original.gpu ? 'auto' : 'cpu', originalVoxels: shape.data.length, signal } as const;
      return copy(times, async () => createRayCaster(await halved(times), options));
    },
  };
}

export const copiesOf = (caster: ShapeCaster): Copies =>
  kept.get(caster) ?? kept.set(caster, createCopies(caster)).get(caster)!;
