// A volume and its halved copies, each with rays of its own.
import { column, cross, dot } from '../../core/vec.js';
import { createRayCaster, type RayCasterOptions } from '../../projector/create-projector.js';
import type { RayCaster } from '../../projector/types.js';
import { halve } from '../../volume/halve.js';
import type { Volume } from '../../volume/volume.js';

/** A volume this small is not halved again. */
const SMALL = 64 ** 3;
/** A copy serves a pixel if its voxels are at most this many pixels wide. */
const VOXEL_PER_PIXEL = 1.5;
/** The CPU keeps to the first copy for longer: a scan itself does not fit its cache, and costs far more than twice as much. */
const CPU_VOXEL_PER_PIXEL = 2;

export interface PyramidLevel {
  caster: RayCaster;
  halvings: number;
  /** The side of a cube that holds as much as a voxel. */
  voxelMm: number;
}

export interface Pyramid {
  /** That of the volume itself, by which the radiograph is scaled at every level. */
  original: RayCaster;
  /** The volume itself, unless the GPU cannot hold it. */
  sharpest(): PyramidLevel;
  /** The coarsest that is fine enough for pixels of this size. */
  forPixel(pixelMm: number): PyramidLevel;
  /** Makes the coarser levels. Calls after the first do nothing. */
  grow(): Promise<void>;
}

const serves = ({ caster, halvings, voxelMm }: PyramidLevel, pixelMm: number): boolean =>
  !caster.info.streaming &&
  voxelMm <= pixelMm * (halvings === 1 && !caster.gpu ? CPU_VOXEL_PER_PIXEL : VOXEL_PER_PIXEL);

export type PyramidOptions = RayCasterOptions & { signal: AbortSignal };

/** All of it is freed when `signal` aborts. */
export async function createPyramid(volume: Volume, options: PyramidOptions): Promise<Pyramid> {
  const { signal } = options;
  const levels: PyramidLevel[] = [];
  let last = volume;
  let growing: Promise<void> | undefined;
  signal.addEventListener('abort', () => levels.forEach(({ caster }) => caster.dispose()));

  async function add(): Promise<void> {
    if (levels.length) last = await halve(last, last === volume ? options : { signal });
    // The copies follow the volume, so that all frames come from one device.
    const backend = levels[0]?.caster.info.backend === 'cpu' ? 'cpu' : options.backend;
    const caster = await createRayCaster(last, levels.length ? { backend, signal } : options);
    if (signal.aborted) caster.dispose();
    signal.throwIfAborted();
    const [x, y, z] = [0, 1, 2].map((axis) => column(last.indexToWorld, axis));
    levels.push({ caster, halvings: levels.length, voxelMm: Math.cbrt(Math.abs(dot(x, cross(y, z)))) });
  }

  const sharpest = (): PyramidLevel => levels.find(({ caster }) => !caster.info.streaming) ?? levels.at(-1)!;
  const needsMore = (): boolean => sharpest().caster.info.streaming && last.data.length > 16 ** 3;

  do await add();
  while (needsMore());

  return {
    original: levels[0].caster,
    sharpest,
    forPixel: (pixelMm) => levels.findLast((level) => serves(level, pixelMm)) ?? sharpest(),
    grow: () =>
      (growing ??= (async () => {
        while (last.data.length > SMALL) await add();
      })()),
  };
}
