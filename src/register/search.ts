// Starts for the refinement: a lattice of orientations, each with the shifts at which its DRRs match best.
import type { Region } from '../core/image.js';
import { add, addScaled, length, normalize, scale, subtract, transformPoint, type Vec3 } from '../core/vec.js';
import { cropDetector } from '../geometry/detector.js';
import { turnAndShift } from '../geometry/motion.js';
import type { Pose } from '../geometry/pose.js';
import { fromBasis, type Basis } from '../geometry/rotation.js';
import { onDetector, rayTo, shadowRegion } from './camera.js';
import { gradientOf } from './filters.js';
import { unitTurns } from './motion.js';
import type { Problem } from './problem.js';
import type { Level } from './pyramid.js';
import { combinedScore } from './similarity.js';
import { normalizedEdges, slide } from './slide.js';

export interface SearchRange {
  /** Turns of up to this are tried, on a lattice whose cubes have the side `spacing`. Both in degrees. */
  degrees: number;
  spacing: number;
  /** Shifts of up to so many of the coarsest pixels. */
  reach: number;
}

export interface Start {
  pose: Pose;
  score: number;
}

const PEAKS = 4;
const MAX_STRETCH = 2;
const BATCH = 24;
/** Room for the matter between a body's points, and for the filters. */
const MARGIN = 4;

/**
 * A body-centred cubic lattice, which covers space with the fewest points. It is stretched along the body's long axis,
 * since a turn about that moves it least. In radians, the shortest first.
 */
function latticeOfTurns({ degrees, spacing }: SearchRange, units: Vec3[]): Vec3[] {
  const stretches = units.map((unit) => Math.min(length(unit) / Math.min(...units.map(length)), MAX_STRETCH));
  const halfSide = (spacing * Math.PI) / 360 / Math.cbrt(stretches[0] * stretches[1] * stretches[2]);
  const sides = units.map((unit, k) => scale(normalize(unit), halfSide * stretches[k])) as Basis;
  const radians = (degrees * Math.PI) / 180;
  const most = Math.floor(radians / halfSide);
  const turns: Vec3[] = [];
  for (let x = -most; x <= most; x++) {
    for (let y = -most; y <= most; y++) {
      for (let z = -most; z <= most; z++) {
        if ((x - y) % 2 === 0 && (x - z) % 2 === 0) turns.push(fromBasis(sides, [x, y, z]));
      }
    }
  }
  return turns.filter((turn) => length(turn) <= radians).sort((a, b) => length(a) - length(b));
}

/** The shifts of the highest local maxima, of either polarity. */
function peaksOf(scores: Float32Array, reach: number): [number, number][] {
  const side = 2 * reach + 1;
  const peaks: number[] = [];
  const height = (at: number): number => Math.abs(scores[at] ?? 0);
  for (let at = 0; at < scores.length; at++) {
    if (peaks.length === PEAKS && height(at) <= height(peaks[PEAKS - 1])) continue;
    if ([1, side - 1, side, side + 1].some((step) => height(at - step) >= height(at) || height(at + step) > height(at)))
      continue;
    peaks.push(at);
    peaks.sort((a, b) => height(b) - height(a)).splice(PEAKS);
  }
  return peaks.map((at) => [(at % side) - reach, Math.floor(at / side) - reach]);
}

/** A peak of one view leaves the depth open. The other views choose it. */
function bestShifts(
  problem: Problem,
  pivot: Vec3,
  maps: Float32Array[],
  reach: number,
): { shift: Vec3; score: number }[] {
  const levels = problem.levels[0];
  const origins = levels.map(({ camera }) => onDetector(camera, pivot));
  function scoreOf(shift: Vec3): number {
    const scores = levels.map(({ camera }, view) => {
      const [x, y] = subtract(onDetector(camera, add(pivot, shift)), origins[view]).map(Math.round);
      return Math.max(Math.abs(x), Math.abs(y)) <= reach ? maps[view][(y + reach) * (2 * reach + 1) + x + reach] : 0;
    });
    return combinedScore(scores);
  }
  return levels.flatMap(({ camera, pixelMm }, view) =>
    peaksOf(maps[view], reach).map(([right, down]) => {
      const [x, y, depth] = origins[view];
      const ray = rayTo(camera, x + right, y + down);
      const across = subtract(addScaled(camera.source, ray, depth), pivot);
      let best = { shift: across, score: scoreOf(across) };
      for (let step = -reach; step <= reach && !problem.blindAxis; step += 0.5) {
        const shift = addScaled(across, normalize(ray), step * pixelMm);
        const score = scoreOf(shift);
        if (score > best.score) best = { shift, score };
      }
      return best;
    }),
  );
}

/** All of the body's shadow that a shift can bring into the image. */
function regionFor({ camera }: Level, points: Vec3[], pose: Pose, reach: number): Region {
  const limits = { x: -reach, y: -reach, width: camera.width + 2 * reach, height: camera.height + 2 * reach };
  const region = shadowRegion(camera, points, pose, MARGIN, limits);
  return region.width > 0 && region.height > 0 ? region : { x: 0, y: 0, width: 1, height: 1 };
}

export async function search(
  problem: Problem,
  start: Pose,
  range: SearchRange,
  report: (share: number) => void,
): Promise<Start[]> {
  const levels = problem.levels[0];
  const reach = Math.min(
    range.reach,
    Math.ceil(Math.max(...levels.flatMap(({ camera }) => [camera.width, camera.height])) / 2),
  );
  const pivot = transformPoint(start, problem.shape.center);
  const xrays = levels.map(({ xray }) => normalizedEdges(xray));
  const poses = latticeOfTurns(range, unitTurns(problem.shape, start)).map((turn) => turnAndShift(start, pivot, turn));
  const starts: Start[] = [];
  for (let first = 0; first < poses.length; first += BATCH) {
    const batch = poses.slice(first, first + BATCH);
    const requests = batch.flatMap((pose) =>
      levels.map((level) => {
        const region = regionFor(level, problem.points, pose, reach);
        return { level, pose, region, geometry: cropDetector(level.camera, region) };
      }),
    );
    const drrs = await problem.drrs.images(requests);
    for (const [k, pose] of batch.entries()) {
      const maps = levels.map(({ xray }, view) => {
        const at = k * levels.length + view;
        return slide(normalizedEdges(gradientOf(drrs[at])), requests[at].region, xrays[view], xray, reach);
      });
      for (const { shift, score } of bestShifts(problem, pivot, maps, reach))
        starts.push({ pose: turnAndShift(pose, pivot, [0, 0, 0], shift), score });
      await problem.pace();
    }
    report((first + batch.length) / poses.length);
  }
  return starts;
}
