// Gauss–Newton steps on one level, for several poses side by side, so that each round of DRRs is one batch.
import type { Region } from '../core/image.js';
import { addScaled, length, transformPoint } from '../core/vec.js';
import { cropDetector } from '../geometry/detector.js';
import type { Pose } from '../geometry/pose.js';
import { onDetector, shadowRegion } from './camera.js';
import type { PatchRequest } from './drrs.js';
import { eigenpairs, solveDamped, type Eigenpair } from '../core/eigen.js';
import { BORDER, PATCH } from './moments.js';
import { afterStep, unitTurns } from './motion.js';
import { distanceMm, type Problem } from './problem.js';
import type { Level } from './pyramid.js';
import { combinedScore, fitPatches, type Linearization, type ViewFit } from './similarity.js';

/** A pose, and how well it matches on some level. */
export interface Fit {
  pose: Pose;
  score: number;
  views: ViewFit[];
  /** Of the sum of the views' Hessians. */
  curvatures: Eigenpair[];
}

/** By level. Damping is a share of the strongest curvature: it keeps a coarse level from moving what it cannot see. */
const STEPS = [7, 7, 7];
const DAMPING = [3e-3, 3e-4, 1e-5];
/** In pixels: a step that is this short is the last, and none is longer than the second. */
const [TOLERANCE, MAX_STEP] = [[0.1, 0.07, 0.04], 2];
/** A step that loses more than this share of the score is taken back. The patches' weights make small losses harmless. */
const MAX_LOSS = 0.01;
const MAX_GAIN = 4;
/** Poses this near are on one hill. */
const SAME_PIXELS = 0.4;
/** A climb is given up if from this round on it has less than this share of another's score. */
const HOPELESS_ROUND = 3;
const HOPELESS = 0.45;

function regionFor({ camera }: Level, problem: Problem, pose: Pose): Region {
  const { x, y, width, height } = shadowRegion(camera, problem.points, pose, PATCH, { ...camera, x: 0, y: 0 });
  if (!(width > 0 && height > 0)) return { x: 0, y: 0, width: PATCH, height: PATCH };
  // The patches keep their places in the X-ray, whatever the pose.
  const [left, top] = [x - (x % PATCH), y - (y % PATCH)];
  const whole = (span: number): number => Math.ceil(span / PATCH) * PATCH;
  return { x: left, y: top, width: whole(x + width - left), height: whole(y + height - top) };
}

function linearize(problem: Problem, level: Level, pose: Pose): Linearization & PatchRequest {
  const { camera } = level;
  const { shape } = problem;
  const region = regionFor(level, problem, pose);
  const pivot = transformPoint(pose, shape.center);
  const depth = Math.max(1e-3, onDetector(camera, pivot)[2]);
  // It shifts the shadows of the nearest and the farthest parts of the body by about half a pixel.
  const distance = depth / length(camera.dual[2]);
  const sourceStep = (0.3 * depth * distance) / Math.max(Math.hypot(...shape.deviations), level.pixelMm);
  const view = cropDetector(camera, {
    x: region.x - BORDER,
    y: region.y - BORDER,
    width: region.width + 2 * BORDER,
    height: region.height + 2 * BORDER,
  });
  const beside = [camera.u, camera.v].map((axis) => ({
    ...view,
    source: addScaled(camera.source, axis, sourceStep),
    center: addScaled(view.center, axis, sourceStep * (1 - 1 / depth)),
  }));
  return {
    level,
    camera,
    region,
    pose,
    pivot,
    sourceStep,
    turns: unitTurns(shape, pose),
    geometries: [view, ...beside],
  };
}

const sumOf = (views: ViewFit[], key: 'hessian' | 'gradient'): Float64Array =>
  views[0][key].map((_, i) => views.reduce((sum, view) => sum + view[key][i], 0));

export async function evaluate(problem: Problem, levels: Level[], poses: Pose[]): Promise<Fit[]> {
  const requests = poses.flatMap((pose) => levels.map((level) => linearize(problem, level, pose)));
  const fits = (await problem.drrs.moments(requests)).map((moments, k) => fitPatches(moments, requests[k]));
  await problem.pace();
  return poses.map((pose, k) => {
    const views = fits.slice(k * levels.length, (k + 1) * levels.length);
    const score = combinedScore(views.map((view) => view.polarity * view.score));
    return { pose, score, views, curvatures: eigenpairs(sumOf(views, 'hessian')) };
  });
}

interface Climb {
  pose: Pose;
  fit?: Fit;
  /** The last Gauss–Newton step, before its gain. */
  step?: number[];
  /** Far from the top such steps fall short. So they are lengthened for as long as they keep their direction. */
  gain: number;
  isDone?: boolean;
  isDropped?: boolean;
}

function advance(problem: Problem, depth: number, climb: Climb, tried: Fit): void {
  const { pixelMm } = problem.levels[depth][0];
  if (climb.fit && tried.score < (1 - MAX_LOSS) * climb.fit.score) climb.gain /= 3;
  else {
    const { curvatures, views } = (climb.fit = tried);
    if (!(curvatures[5].value > 0)) return void (climb.isDone = true);
    const [last, step] = [
      climb.step,
      solveDamped(curvatures, sumOf(views, 'gradient'), DAMPING[depth] * curvatures[5].value),
    ];
    // The secant's estimate of the gain that the last step should have had.
    const kept = last ? last.reduce((sum, part, i) => sum + part * step[i], 0) / Math.hypot(...last) ** 2 : 0;
    climb.gain = Math.min(MAX_GAIN, climb.gain / Math.max(0.5, Math.min(2, 1 - kept)));
    climb.step = step;
  }
  const { pose } = climb.fit;
  const moved = (): Pose =>
    afterStep(
      problem.shape,
      pose,
      climb.step!.map((part) => part * climb.gain),
    );
  // Depth may move further than what is seen.
  const pixels = Math.max(distanceMm(problem, pose, moved()), (climb.gain * Math.hypot(...climb.step!)) / 10) / pixelMm;
  if (pixels > MAX_STEP) climb.gain *= MAX_STEP / pixels;
  climb.pose = moved();
  climb.isDone = !(pixels > TOLERANCE[depth]);
}

/** Whether a climb has come to where a better one is, or has no hope of catching up. */
function isOutrun(problem: Problem, depth: number, { pose, fit }: Climb, others: Fit[], round: number): boolean {
  const sameMm = SAME_PIXELS * problem.levels[depth][0].pixelMm;
  return others.some(
    (other) =>
      other.score > fit!.score &&
      ((round >= HOPELESS_ROUND && fit!.score < HOPELESS * other.score) ||
        distanceMm(problem, other.pose, pose) < sameMm),
  );
}

/** Climbs from each pose to the nearest maximum of the score on level `depth`. `report` gets the best after each round. `rivals` have been climbed already. */
export async function refine(
  problem: Problem,
  depth: number,
  poses: Pose[],
  report: (best: Fit, share: number) => void,
  rivals: Fit[] = [],
): Promise<Fit[]> {
  const climbs: Climb[] = poses.map((pose) => ({ pose, gain: 1.3 }));
  for (let round = 1; round <= STEPS[depth]; round++) {
    const active = climbs.filter(({ isDone, isDropped }) => !isDone && !isDropped);
    if (!active.length) break;
    const fits = await evaluate(
      problem,
      problem.levels[depth],
      active.map(({ pose }) => pose),
    );
    active.forEach((climb, k) => advance(problem, depth, climb, fits[k]));
    const best = climbs.map(({ fit }) => fit!).reduce((a, b) => (b.score > a.score ? b : a));
    for (const climb of active) {
      const others = [...rivals, ...climbs.flatMap(({ fit, isDropped }) => (isDropped ? [] : fit!))];
      climb.isDropped = isOutrun(problem, depth, climb, others, round);
    }
    report(best, round / STEPS[depth]);
  }
  return climbs.flatMap(({ fit, isDropped }) => (isDropped ? [] : fit!));
}
