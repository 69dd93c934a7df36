// How finely to draw: the frames of one volume, sized by governors that learn from their times.
import { startGpuTimer } from '../../gl/fence.js';
import { createGovernor, type Governor } from './governor.js';
import { levelFor, type Painted, type Painter, type Shot } from './painter.js';

/** The first frames' sizes, before anything is known of the device: with rays, and when only the look has changed. */
const [FIRST_RAY_PIXELS, FIRST_LOOK_PIXELS] = [160 ** 2, 512 ** 2];
/** The share of a pixel's cost that stays when its samples are halved: the ray's setup, and the look. */
const FIXED_SHARE = 0.5;
/** What a draft costs, as a share of the same frame's exact rays. */
const DRAFT_SHARE = 0.3;
/** What the CPU spends on a frame of any size, in messages, metering and compositing: the cost of so many pixels. */
const CPU_FRAME_PIXELS = 128 ** 2;
/** If the exact frame will take longer than this after a very coarse one, a frame of half the size comes between. */
const LONG_MS = 500;
/**
 * A body is placed by fine detail, and its handles follow the pointer meanwhile. So its frames shrink only if they take
 * this long, and by no more than this.
 */
const [BODY_MS, BODY_SHRINK] = [100, 2];
const [VERY_COARSE, BETWEEN] = [4, 2];

export interface FrameDrawer {
  hasRoom(inFlight: number, refreshMs: number): boolean;
  /** `show` is called when the frame has reached the canvas. Resolves when the device has finished it. */
  drawQuick(shot: Shot, pen: CanvasRenderingContext2D, show: (frame: Painted) => void): Promise<void>;
  drawExact(
    shot: Shot,
    pen: CanvasRenderingContext2D,
    show: (frame: Painted) => void,
    signal: AbortSignal,
  ): Promise<void>;
}

const pixelsOf = ({ geometry }: Shot, shrink = 1): number => (geometry.width * geometry.height) / shrink ** 2;

const rayCostOf = (shot: Shot, shrink: number): number =>
  pixelsOf(shot, shrink) * (FIXED_SHARE + (1 - FIXED_SHARE) / 2 ** levelFor(shot.pyramid, shot, shrink).halvings);

/** Quick frames end only when `lifetime` does. */
export function createFrameDrawer(painter: Painter, lifetime: AbortSignal): FrameDrawer {
  let governors: { isOnGpu: boolean; rays: Governor; look: Governor } | undefined;
  let lastUsed: Governor | undefined;
  let lastShrink = Infinity;
  let lastBodies: Shot['bodies'];
  /** Whether the rays can be drafted is known only afterwards, but seldom changes from one frame to the next. */
  let isDrafting = false;
  let unsent = 0;

  function governorsFor(isOnGpu: boolean): NonNullable<typeof governors> {
    if (governors?.isOnGpu === isOnGpu) return governors;
    const rays = createGovernor({
      hasLatency: isOnGpu,
      firstPixels: FIRST_RAY_PIXELS,
      fixedCost: isOnGpu ? 0 : CPU_FRAME_PIXELS,
    });
    const look = createGovernor({ hasLatency: isOnGpu, firstPixels: FIRST_LOOK_PIXELS });
    return (governors = { isOnGpu, rays, look });
  }

  return {
    hasRoom: (inFlight, refreshMs) =>
      // A GPU's frames share their targets, so one must have been sent before the next begins.
      !(governors?.isOnGpu && unsent > 0) && inFlight < (lastUsed?.framesInFlight(refreshMs) ?? 1),

    async drawQuick(shot, pen, show) {
      const { gpu } = shot.pyramid.sharpest().caster;
      const { rays, look } = governorsFor(!!gpu);
      const keptShrink = painter.keptShrink(shot);
      const governor = keptShrink ? look : rays;
      const costOf = (by: number): number =>
        keptShrink ? pixelsOf(shot, by) : rayCostOf(shot, by) * (isDrafting ? DRAFT_SHARE : 1);
      const isBodyMoving = keptShrink && shot.bodies?.length && shot.bodies !== lastBodies;
      lastBodies = shot.bodies;
      const wanted = isBodyMoving
        ? Math.min(Math.SQRT2 ** Math.ceil(Math.log2(governor.predict(pixelsOf(shot)) / BODY_MS)), BODY_SHRINK)
        : governor.shrink(pixelsOf(shot), costOf);
      const shrink = Math.max(wanted, keptShrink ?? 1);
      [lastUsed, lastShrink] = [governor, keptShrink ?? shrink];
      const startedAt = performance.now();
      const stopTimer = gpu && !gpu.lost ? startGpuTimer(gpu) : undefined;
      let finished: Promise<number | undefined> | undefined;
      let pageMs: number;
      let cost: number;
      unsent++;
      try {
        const options = { shrink, reusesRays: true, isImmediate: true, signal: lifetime };
        const frame = await painter.paint(shot, pen, options);
        pageMs = gpu ? performance.now() - startedAt : 0;
        if (!keptShrink) isDrafting = !!frame.isDraft;
        cost = costOf(shrink);
        show(frame);
      } finally {
        unsent--;
        // After a lost context the next frame finds a new one.
        finished = stopTimer?.().catch(() => undefined);
      }
      const gpuMs = await finished;
      governor.record({ cost, startedAt, endedAt: performance.now(), gpuMs, pageMs });
    },

    async drawExact(shot, pen, show, signal) {
      const isLong = (governors?.rays.predict(rayCostOf(shot, 1)) ?? 0) > LONG_MS;
      if (isLong && lastShrink > VERY_COARSE) show(await painter.paint(shot, pen, { shrink: BETWEEN, signal }));
      signal.throwIfAborted();
      show(await painter.paint(shot, pen, { shrink: 1, wantsNumbers: true, signal }));
      lastShrink = 1;
    },
  };
}
