// Draws one frame to the canvas, casting only the rays that the last frame did not.
import { abortable } from '../../core/abort.js';
import type { ImageSize } from '../../core/image.js';
import type { Vec3 } from '../../core/vec.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { RayImage, Workspace } from '../../projector/ray-image.js';
import type { PosedBody } from '../../projector/scene/cast-body.js';
import type { Method, Projection } from '../../projector/types.js';
import { expose, type Exposure, type Layer } from '../../radiograph/exposure.js';
import type { LayerOptions } from '../../radiograph/expose-bodies.js';
import type { Look } from '../../radiograph/look.js';
import { createRenderer } from '../../radiograph/renderer.js';
import type { PlacedBody } from '../bodies/bodies.js';
import { coarsen, pixelWidthAt } from '../camera/measure.js';
import type { PyramidLevel, Pyramid } from './pyramid.js';
import type { Mask } from './masks.js';

/** A body in one pose. The code that casts it comes with it, so that a plain scan's viewer has none. */
export interface BodyCast {
  body: PosedBody;
  cast(geometry: Geometry, options: LayerOptions): Promise<Layer>;
}

/** All that a frame shows. */
export interface Shot {
  pyramid: Pyramid;
  /** At full resolution. */
  geometry: Geometry;
  isocenter: Vec3;
  method?: Method;
  masks: Mask[];
  bodies?: BodyCast[];
  /** The same bodies as the user placed them, which a mask may follow. */
  placed?: PlacedBody[];
  look: Look;
}

export interface PaintOptions {
  /** By how much each side of the picture shrinks. */
  shrink: number;
  /** Whether the kept rays will do, if they are finer or coarser than the picture. */
  reusesRays?: boolean;
  /** For a frame that is known to be short: nothing is paced. */
  isImmediate?: boolean;
  /** Reads the picture and its integrals back. */
  wantsNumbers?: boolean;
  signal: AbortSignal;
}

export interface Painted extends ImageSize {
  /** Read back for this frame, or for an earlier one of the same rays. */
  projection?: Projection;
  picture?: ImageData;
  /** Whether the scan's rays were drafted. */
  isDraft?: boolean;
}

export interface Painter {
  /** By how much the kept rays are shrunk, if they are of this shot. */
  keptShrink(shot: Shot): number | undefined;
  /** Frames reach the canvas in the order of the calls. On a GPU, one call must resolve before the next. */
  paint(shot: Shot, pen: CanvasRenderingContext2D, options: PaintOptions): Promise<Painted>;
  /** Lets go of the kept rays, and with them of their volume. */
  forget(): void;
  dispose(): void;
}

interface CastRays {
  shot: Shot;
  shrink: number;
  /** Then the exact frame cannot use them, whatever their size. */
  allowsDraft: boolean;
  exposure: Promise<Exposure>;
  paths: Promise<RayImage[]>;
  /** By the body's place in the shot. While one body moves, the scan and the others keep their rays. */
  layers: ({ body: BodyCast; layer: Promise<Layer> } | undefined)[];
  projection?: Projection;
}

/** A draft's scout goes through the level that a frame shrunk by this much would take. */
const SCOUT_SHRINK = 4;

/** The level whose rays a frame takes. With a `shrink` of 1, the sharpest. */
export const levelFor = (pyramid: Pyramid, { geometry, isocenter }: Shot, shrink: number): PyramidLevel =>
  shrink === 1 ? pyramid.sharpest() : pyramid.forPixel(pixelWidthAt(geometry, isocenter) * shrink);

/** Calls `drop` if the casts fail, or at once if they are aborted: the next frame must not count on half of an image. */
function dropUnlessDone(casts: Promise<unknown>, signal: AbortSignal, drop: () => void): void {
  signal.addEventListener('abort', drop);
  casts.catch(drop).finally(() => signal.removeEventListener('abort', drop));
}

export function createPainter(): Painter {
  const renderer = createRenderer();
  let kept: CastRays | undefined;
  let lastPainted: Promise<unknown> = Promise.resolve();

  function keptFor({ pyramid, geometry, method, masks, placed }: Shot): CastRays | undefined {
    const { shot } = kept ?? {};
    const isSame = shot?.pyramid === pyramid && shot.geometry === geometry && shot.method === method;
    const isKept = (mask: Mask, k: number): boolean =>
      mask === shot!.masks[k] && (!mask.intoBody || placed === shot!.placed);
    return isSame && shot.masks.length === masks.length && masks.every(isKept) ? kept : undefined;
  }

  function cast(shot: Shot, { shrink, isImmediate, signal }: PaintOptions): CastRays {
    const { pyramid, method, masks } = shot;
    const geometry = coarsen(shot.geometry, shrink);
    const { caster } = levelFor(pyramid, shot, shrink);
    const { workspaceOf } = renderer;
    const original = pyramid.original;
    const allowsDraft = !!isImmediate && !caster.gpu;
    const scheduling = { signal, isImmediate, allowsDraft };
    const scoutCaster = allowsDraft ? levelFor(pyramid, shot, Math.max(shrink, SCOUT_SHRINK)).caster : caster;
    const exposure = expose(caster, geometry, { ...scheduling, method, original, scoutCaster, workspaceOf });
    const paths = Promise.all(
      masks.map((mask, k) => {
        const maskCaster = levelFor(mask.pyramid, shot, shrink).caster;
        // CPU frames overlap, so a mask that is still on the GPU cannot wait there for its frame.
        const workspace: Workspace | undefined = maskCaster.gpu && !caster.gpu ? undefined : workspaceOf(`tint ${k}`);
        return maskCaster.castImage(mask.intoBody?.(geometry, shot.placed) ?? geometry, { ...scheduling, workspace });
      }),
    );
    const rays = { shot, shrink, allowsDraft, exposure, paths, layers: [] };
    dropUnlessDone(Promise.all([exposure, paths]), signal, () => kept === rays && (kept = undefined));
    return rays;
  }

  /** Casts the bodies that `rays` does not have as they now are. */
  function castLayers(rays: CastRays, shot: Shot, { isImmediate, signal }: PaintOptions): Promise<Layer[]> {
    const { pyramid, method, bodies = [] } = shot;
    const before = rays.layers;
    rays.layers = bodies.map((body, k) => {
      if (before[k]?.body === body) return before[k];
      const isApart = body.body.caster.gpu && !levelFor(pyramid, shot, rays.shrink).caster.gpu;
      const workspaceOf = isApart ? undefined : renderer.workspaceOf;
      const options = { patient: pyramid.original, name: `body ${k}`, method, signal, isImmediate, workspaceOf };
      const entry = { body, layer: body.cast(coarsen(shot.geometry, rays.shrink), options) };
      dropUnlessDone(entry.layer, signal, () => rays.layers[k] === entry && (rays.layers[k] = undefined));
      return entry;
    });
    if (before.length !== bodies.length || rays.layers.some((entry, k) => entry !== before[k])) delete rays.projection;
    return Promise.all(rays.layers.map((entry) => entry!.layer));
  }

  async function paint(
    shot: Shot,
    pen: CanvasRenderingContext2D,
    options: PaintOptions,
    earlier: Promise<unknown>,
  ): Promise<Painted> {
    const { shrink, reusesRays, isImmediate, wantsNumbers, signal } = options;
    let rays = keptFor(shot);
    if (!rays || ((rays.shrink !== shrink || rays.allowsDraft) && !reusesRays)) rays = kept = cast(shot, options);
    const casts = [rays.exposure, rays.paths, castLayers(rays, shot, options), earlier] as const;
    const [exposure, paths, layers] = await Promise.all(casts);
    const { width, height } = coarsen(shot.geometry, Math.max(shrink, rays.shrink));
    const tints = shot.masks.map(({ color }, k) => ({ color, pathMm: paths[k] }));
    const job = { exposure: { ...exposure, layers }, look: shot.look, tints, size: { width, height } };
    const rendering = await renderer.render(job, { signal, isImmediate });
    const [bytes, data] = wantsNumbers
      ? await Promise.all([rendering.readBytes(), rays.projection?.data ?? rendering.readIntegrals()])
      : [];
    signal.throwIfAborted();
    rendering.present(pen, shot.geometry);
    if (data) rays.projection = { width, height, data };
    const picture = bytes && new ImageData(bytes, width, height);
    return { width, height, projection: rays.projection, picture, isDraft: exposure.integrals.isDraft };
  }

  return {
    keptShrink: (shot) => keptFor(shot)?.shrink,
    paint(shot, pen, options) {
      const earlier = lastPainted;
      const attempt = (): Promise<Painted> =>
        paint(shot, pen, options, earlier).catch((error: unknown) => {
          options.signal.throwIfAborted();
          renderer.recoverFrom(error);
          kept = undefined;
          return attempt();
        });
      const painted = attempt();
      // An aborted frame may be long in noticing, and can no longer reach the canvas.
      lastPainted = abortable(painted, options.signal).catch(() => undefined);
      return painted;
    },
    forget: () => (kept = undefined),
    dispose: renderer.dispose,
  };
}
