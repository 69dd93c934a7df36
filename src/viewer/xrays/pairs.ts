// Pairs of points: one click in the DRR, and one on the same place in the X-ray.
import { addScaled, dot, invert, normalize, subtract, transformPoint, type Vec3 } from '../../core/vec.js';
import type { Geometry } from '../../geometry/geometry.js';
import { intoBody } from '../../geometry/pose.js';
import { pixelRay, projectPoint } from '../../geometry/project-point.js';
import { cameraOf } from '../../register/camera.js';
import { poseFromPairs } from '../../register/point-pairs.js';
import { runsToClear, type Clearing } from '../../volume/table/clear.js';
import type { Volume } from '../../volume/volume.js';
import { spacingOf } from '../../volume/voxels.js';
import { shapeOf } from '../bodies/bodies.js';
import { selectedOf } from '../bodies/edit.js';
import type { Point } from '../camera/gestures.js';
import type { Context, State } from '../state.js';
import { svg } from '../ui/dom.js';
import { pairsIn } from './align.js';
import { movedPoseOf, moveTo, ownMiddleOf, viewAt } from './comparison.js';
import { fromXray, toXray, type Viewport } from './viewport.js';

/** A click this near to a landmark or a point of the other view means that, in CSS pixels. */
const SNAP = 10;

function isCleared({ data, dims: [nx, ny] }: Volume, clearing: Clearing, [i, j, k]: number[]): boolean {
  const runs = new Int32Array(nx + 1);
  const count = runsToClear(clearing, data, (k * ny + j) * nx, nx, j, k, runs);
  return runs.subarray(0, count).some((from, at) => at % 2 === 0 && from <= i && i < runs[at + 1]);
}

/** The densest voxel on a line, which is what a mark in the DRR most likely shows. A removed table shows none. */
function densestAlong(volume: Volume, near: Vec3, along: Vec3, clearing?: Clearing): Vec3 | undefined {
  const { data, dims, unit, indexToWorld } = volume;
  const [toIndex, spacing] = [invert(indexToWorld), spacingOf(volume)];
  const [reach, step] = [Math.hypot(...dims.map((count, k) => count * spacing[k])), Math.min(...spacing) / 2];
  let [best, most]: [Vec3 | undefined, number] = [undefined, unit === 'hu' ? -900 : 0];
  for (let mm = -reach; mm < reach; mm += step) {
    const point = addScaled(near, along, mm);
    const index = transformPoint(toIndex, point).map(Math.round);
    if (index.some((at, k) => at < 0 || at >= dims[k])) continue;
    const value = data[(index[2] * dims[1] + index[1]) * dims[0] + index[0]];
    if (value > most && !(clearing && isCleared(volume, clearing, index))) [best, most] = [point, value];
  }
  return best;
}

/** `own` is the X-ray's geometry in the frame of what is moved. */
function pointToPair(state: State, own: Geometry, viewport: Viewport, at: Point): Vec3 | undefined {
  const body = selectedOf(state);
  const marks = state.landmarks.map(({ position }) => (body ? transformPoint(invert(body.pose), position) : position));
  const known = [...marks, ...(state.pickedPairs ?? []).map(({ point }) => point)].find((point) => {
    const [x, y] = fromXray(viewport, projectPoint(own, point));
    return Math.hypot(x - at[0], y - at[1]) < SNAP;
  });
  if (known) return known;
  const { origin, direction } = pixelRay(own, toXray(viewport, at));
  const along = normalize(direction);
  const near = addScaled(origin, along, dot(subtract(ownMiddleOf(state), origin), along));
  if (!body) return densestAlong(state.shown!.volume, near, along, state.shown!.clearing);
  const shape = shapeOf(body);
  return 'data' in shape ? densestAlong(shape, near, along) : near;
}

const ownGeometry = (state: State, view: number): Geometry =>
  intoBody(viewAt(state.xrays![view], state.xrayFrame).geometry, movedPoseOf(state));

export function pickPoint({ state, set, t }: Context, view: number, viewport: Viewport, at: Point): void {
  const pairs = (state.pickedPairs ?? []).filter(({ pixel }) => pixel);
  const open = state.pickedPairs?.find((pair) => !pair.pixel && pair.view === view);
  if (open) return set({ pickedPairs: [...pairs, { ...open, pixel: toXray(viewport, at) }] });
  const point = pointToPair(state, ownGeometry(state, view), viewport, at);
  set(point ? { pickedPairs: [...pairs, { point, view }] } : { hint: { text: t('The scan is empty there.') } });
}

export function fitPairs(context: Context): void {
  const { state } = context;
  const views = state.xrays!.map((xray, k) => ({
    camera: cameraOf(viewAt(xray, state.xrayFrame).geometry),
    points: pairsIn(state, k),
  }));
  moveTo(context, poseFromPairs(views, movedPoseOf(state)));
}

/** A ring on each point's shadow, and a line from it to a cross on its pixel. */
export function pairMarks(state: State, view: number, viewport: Viewport): SVGElement[] {
  return (state.pickedPairs ?? []).flatMap(({ point, pixel, view: its }) => {
    const from = fromXray(viewport, projectPoint(ownGeometry(state, view), point));
    if (Number.isNaN(from[0])) return [];
    const link = pixel && its === view ? `M${from}L${fromXray(viewport, pixel)}m-5 0h10m-5-5v10` : '';
    const d = `M${from}m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0${link}`;
    return ['halo', 'ink'].map((name) => svg('path', { d, class: name }));
  });
}
