// Draws one frame, casting only the rays that the last frame did not.
import type { Vec3 } from '../../core/vec.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { Integrals, Method } from '../../projector/types.js';
import type { Look } from '../../radiograph/look.js';
import { createStage, expose, type Exposure, type Stage, type Tint } from '../../radiograph/stage.js';
import { coarsen, pixelWidthAt } from '../camera/measure.js';
import type { Level, Levels } from './levels.js';
import type { Mask } from './masks.js';

/** The second stage of a frame this small takes the CPU less time than the way to the GPU and back. */
const SMALL_PIXELS = 256 ** 2;

/** All that the rays depend on. */
export interface Shot {
  levels: Levels;
  geometry: Geometry;
  isocenter: Vec3;
  method?: Method;
}

export interface Painter {
  /** By how much the kept rays are shrunk, if they are of this shot. */
  kept(shot: Omit<Shot, 'isocenter'>): number | undefined;
  /** With a `shrink` of 1, the full picture from the sharpest volume. */
  paint(
    shot: Shot,
    shrink: number,
    look: Look,
    masks: Mask[],
    signal: AbortSignal,
  ): Promise<{ integrals: Integrals; picture: ImageData }>;
  /** Lets go of the kept rays, and with them of their volume. */
  forget(): void;
  dispose(): void;
}

export function createPainter(): Painter {
  const stages: Partial<Record<Stage['backend'], Stage>> = {};
  let last: { shot: Shot; shrink: number; exposure: Exposure; tints: WeakMap<Mask, Tint> } | undefined;

  const kept = ({ levels, geometry, method }: Omit<Shot, 'isocenter'>): number | undefined =>
    last?.shot.levels === levels && last.shot.geometry === geometry && last.shot.method === method
      ? last.shrink
      : undefined;

  const stageOn = (backend: Stage['backend']): Stage => (stages[backend] ??= createStage(backend));

  return {
    kept,
    async paint(shot, shrink, look, masks, signal) {
      const { levels, method } = shot;
      const geometry = coarsen(shot.geometry, shrink);
      const levelOf = (of: Levels): Level =>
        shrink === 1 ? of.sharpest() : of.forPixel(pixelWidthAt(geometry, shot.isocenter));
      let rays = kept(shot) === shrink ? last : undefined;
      if (!rays) {
        const exposure = await expose(levelOf(levels).caster, geometry, { method, signal, subject: levels.subject });
        signal.throwIfAborted();
        rays = last = { shot, shrink, exposure, tints: new WeakMap() };
      }
      const tints: Tint[] = [];
      for (const mask of masks) {
        const cast = async (): Promise<Tint> => ({
          color: mask.color,
          pathMm: (await levelOf(mask.levels).caster.cast(geometry, { signal })).data,
        });
        tints.push(rays.tints.get(mask) ?? (await cast()));
        rays.tints.set(mask, tints.at(-1)!);
      }
      signal.throwIfAborted();
      const isSmall = shrink > 1 && geometry.width * geometry.height <= SMALL_PIXELS;
      const stage = stageOn(isSmall ? 'cpu' : levels.sharpest().caster.info.backend);
      const { rgba, width, height } = await stage.renderBytes(rays.exposure, look, { tints, signal });
      return { integrals: rays.exposure.integrals, picture: new ImageData(rgba, width, height) };
    },
    forget: () => (last = undefined),
    dispose: () => Object.values(stages).forEach((stage) => stage.dispose()),
  };
}
