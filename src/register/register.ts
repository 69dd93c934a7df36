import { abortable, linkedTo } from '../core/abort.js';
import { refuseOption, SkiagramError } from '../core/error.js';
import { createPacer } from '../core/event-loop.js';
import { transformPoint } from '../core/vec.js';
import { checkPose, checkPoses, IDENTITY_POSE, type Pose } from '../geometry/pose.js';
import type { PosedBody } from '../projector/scene/cast-body.js';
import type { SceneCaster } from '../projector/scene/scene-caster.js';
import type { Projector, RayCaster } from '../projector/types.js';
import { isInView, onDetector, type Camera } from './camera.js';
import { checkViews } from './check-views.js';
import { refineWithOutline } from './convex-body.js';
import { copiesOf } from './copies.js';
import { createDrrs } from './drrs.js';
import { findField } from './field.js';
import { gradientOf } from './filters.js';
import { centeredPose, poseFromPairs } from './point-pairs.js';
import { seenPart } from './problem.js';
import { buildPyramid, type Level } from './pyramid.js';
import { principalAxes } from './shape.js';
import { smallDrr } from './small-drr.js';
import { solve } from './solve.js';
import type { RegisterOptions, Registration, XrayView } from './types.js';
import { verdict } from './verdict.js';

/** The bodies of any projector, with these poses or their own. */
export function bodiesOf(projector: Projector, poses?: RegisterOptions['poses']): PosedBody[] {
  if (!projector?.project) refuseOption('projector must be what createProjector gave.');
  if ('posed' in projector) return (projector as SceneCaster).posed(poses);
  return [{ caster: projector as RayCaster, pose: checkPoses(poses, [IDENTITY_POSE])[0] }];
}

/** The body's pose; but one that some view does not show at all is shifted into the middle of the views. */
function poseInView({ caster, pose }: PosedBody, cameras: Camera[]): Pose {
  const { points } = copiesOf(caster);
  const isShown = cameras.every((camera) => points.some((point) => isInView(camera, transformPoint(pose, point))));
  return isShown ? pose : centeredPose(cameras, pose, principalAxes(points).center);
}

async function addOthers(level: Level, others: PosedBody[]): Promise<void> {
  if (!others.length) return;
  const [sum, ...rest] = await Promise.all(others.map((body) => smallDrr(body, level.camera, level.pixelMm)));
  for (const { data } of rest) data.forEach((value, i) => (sum.data[i] += value));
  level.others = gradientOf(sum);
}

async function run(
  body: PosedBody,
  others: PosedBody[],
  unchecked: XrayView[],
  { onProgress }: RegisterOptions,
  signal: AbortSignal,
): Promise<Registration> {
  const views = checkViews(unchecked);
  const pace = createPacer(signal);
  const { points, voxelMm } = copiesOf(body.caster);
  if (!points.length) refuseOption('The body is empty, so it casts no shadow.');
  const cameras = views.map(({ camera }) => camera);
  const start = poseFromPairs(views, poseInView(body, cameras));
  onProgress?.({ stage: 'Preparing', pose: start });
  const part = seenPart(points, start, cameras);
  const pivot = transformPoint(start, part.shape.center);
  const behind = views.findIndex(({ camera }) => !(onDetector(camera, pivot)[2] > 0));
  if (behind >= 0) {
    throw new SkiagramError(
      'invalid-geometry',
      `At the start, the body is behind the source of view ${behind + 1}. Give a start or points that put it in the beam.`,
    );
  }
  // A box with these deviations is √12 times as wide; a little more allows for rounder shapes.
  const [, middle, longest] = principalAxes(points).deviations;
  const sizeMm = Math.max(4 * Math.sqrt(middle * longest), longest, voxelMm);

  const pyramids: Level[][] = [];
  const uncollimated: Level[] = [];
  for (const view of views) {
    await pace();
    const field = findField(view.pixels, view.camera);
    const levelsOf = (cells: Uint8Array): Level[] => buildPyramid(view, { ...field, cells }, pivot, sizeMm, voxelMm);
    const pyramid = levelsOf(field.cells);
    pyramids.push(pyramid);
    uncollimated.push((field.uncollimated ? levelsOf(field.uncollimated) : pyramid).at(-1)!);
  }
  await Promise.all([...new Set([...pyramids.flat(), ...uncollimated])].map((level) => addOthers(level, others)));
  const levels = pyramids[0].map((_, depth) => pyramids.map((pyramid) => pyramid[depth]));
  const problem = { ...part, points, levels, pace, drrs: createDrrs(body, signal) };
  try {
    const fits = await solve(problem, start, (progress) => onProgress?.(progress));
    return verdict(problem, await refineWithOutline(problem, fits, uncollimated));
  } finally {
    problem.drrs.dispose();
  }
}

/** `register`, for bodies that need not be those of one projector. */
export async function registerBody(
  bodies: PosedBody[],
  views: XrayView[],
  options: RegisterOptions = {},
): Promise<Registration> {
  const { body: index = 0, start } = options;
  if (!Number.isInteger(index) || !bodies[index])
    refuseOption(`body is ${index}, but must be an index from 0 to ${bodies.length - 1}.`);
  const body = { ...bodies[index], pose: start === undefined ? bodies[index].pose : checkPose('start', start) };
  const { signal, unlink } = linkedTo(options.signal, body.caster.lifetime);
  try {
    signal.throwIfAborted();
    const others = bodies.filter((_, k) => k !== index);
    return await abortable(run(body, others, views, options, signal), signal);
  } finally {
    unlink();
  }
}

/** Finds the pose in which one of the projector's bodies casts the shadows in these X-rays. Heed `trusted`. */
export async function register(
  projector: Projector,
  views: XrayView[],
  options?: RegisterOptions,
): Promise<Registration> {
  return registerBody(bodiesOf(projector, options?.poses), views, { ...options });
}
