// The state of a comparison with X-rays, and what is moved in it: the selected body, or else the patient.
import type { ImageSize } from '../../core/image.js';
import { compose, invert, transformPoint, type Vec3 } from '../../core/vec.js';
import { IDENTITY_POSE, type Pose } from '../../geometry/pose.js';
import { gridCenter } from '../../geometry/views.js';
import type { PointPair, XrayView } from '../../register/types.js';
import { ownAxis } from '../bodies/axis.js';
import { shapeOf } from '../bodies/bodies.js';
import { editSelected, historyOf, pastAfter, selectedOf, stepHistory } from '../bodies/edit.js';
import type { Context, State } from '../state.js';
import type { Alignment, Xray } from './xrays.js';

export type DisplayMode = 'edges' | 'blend' | 'chequer' | 'side';
export type MoveTool = 'slide' | 'spin' | 'tilt' | 'depth' | 'points';

export interface XrayDisplay {
  mode: DisplayMode;
  /** Of the X-ray in a blend. */
  opacity: number;
  tool: MoveTool;
  /** The X-rays whose greys are swapped. */
  inverted: Xray[];
}

/** A pair in one view. It has no pixel until that is picked. */
export type PickedPair = Pick<PointPair, 'point'> & Partial<PointPair> & { view: number };

/** The fields of the viewer's state that only this folder uses. */
export interface ComparisonState {
  /** From the scan to the X-rays' world. Bodies go with the scan. */
  patientPose?: Pose;
  /** Earlier values of `patientPose`, and what made the last change. */
  patientHistory?: { past: Pose[]; gesture?: unknown };
  /** What the poses and results below belong to. */
  compared?: { xrays: Xray[]; request: unknown };
  xrayFrame?: number;
  xrayDisplay?: XrayDisplay;
  pickedPairs?: PickedPair[];
  /** The last result of each frame, with all that it was found from. */
  alignments?: ({ result: Alignment; inputs: unknown[] } | undefined)[];
}

/** Along the shorter side of a chequerboard. */
const SQUARES = 8;
const FIRST_DISPLAY: XrayDisplay = { mode: 'edges', opacity: 0.5, tool: 'slide', inverted: [] };

export const displayOf = (state: State): XrayDisplay => state.xrayDisplay ?? FIRST_DISPLAY;

export const chequerSide = ({ width, height }: ImageSize): number => Math.ceil(Math.min(width, height) / SQUARES);

export const changeDisplay = ({ state, set }: Context, changes: Partial<XrayDisplay>): void =>
  set({ xrayDisplay: { ...displayOf(state), ...changes } });

export const frameCountOf = ({ xrays = [] }: State): number =>
  Math.min(...xrays.map(({ image, frame = 0 }) => (image.frames?.length ?? 1) - frame));

/** Frames count from the X-ray's own `frame`. */
export function viewAt({ image, mask, points, geometry, geometries, frame: first = 0 }: Xray, frame = 0): XrayView {
  const at = first + frame;
  return { image, mask, frame: at, geometry: geometries?.[at] ?? geometry, points: frame ? undefined : points };
}

export const patientPoseOf = (state: State): Pose => state.patientPose ?? IDENTITY_POSE;

/** From what is moved to the X-rays' world. */
export function movedPoseOf(state: State): Pose {
  const body = selectedOf(state);
  return body ? compose(patientPoseOf(state), body.pose) : patientPoseOf(state);
}

/** The middle of what is moved, in its own frame. */
export function ownMiddleOf(state: State): Vec3 {
  const body = selectedOf(state);
  return body ? ownAxis(shapeOf(body)).middle : gridCenter(state.scan!.volume);
}

export const pivotOf = (state: State): Vec3 => transformPoint(movedPoseOf(state), ownMiddleOf(state));

/** `gesture` is as for `pastAfter`. */
export function moveTo(context: Context, pose: Pose, gesture?: unknown): void {
  const { state, set } = context;
  if (selectedOf(state)) return editSelected(context, { pose: compose(invert(patientPoseOf(state)), pose) }, gesture);
  const past = pastAfter(state.patientHistory ?? { past: [] }, patientPoseOf(state), gesture);
  set({ patientPose: pose, patientHistory: { past, gesture } });
}

export const canUndo = (state: State): boolean =>
  !!(selectedOf(state) ? historyOf(state) : state.patientHistory)?.past.length;

export function undoMove(context: Context): void {
  const { state, set } = context;
  if (selectedOf(state)) return stepHistory(context, 'undo');
  const { past = [] } = state.patientHistory ?? {};
  if (past.length) set({ patientPose: past.at(-1), patientHistory: { past: past.slice(0, -1) } });
}

/** All that an alignment is found from, but the pose that it finds. A body is aligned among the scan and the others. */
export function inputsOf(state: State): unknown[] {
  const { xrays, shown, bodies = [] } = state;
  const selected = selectedOf(state);
  if (!selected) return [xrays, shown, undefined];
  const scene = bodies.map((body) => [body.material, body !== selected && body.pose]);
  return [xrays, shown, JSON.stringify([patientPoseOf(state), scene]), ...bodies.map(shapeOf)];
}

/** This frame's result, if it is of what is now to be moved. */
export function alignmentAt(state: State, frame: number): Alignment | undefined {
  const { result, inputs } = state.alignments?.[frame] ?? {};
  return inputsOf(state).every((input, k) => input === inputs?.[k]) ? result : undefined;
}

export const isSamePose = (a: Pose, b: Pose): boolean => a.every((value, i) => Math.abs(value - b[i]) < 1e-6);

/** A verdict holds only for the pose that it was given for. */
export function shownAlignmentOf(state: State): Alignment | undefined {
  const result = alignmentAt(state, state.xrayFrame ?? 0);
  return result && isSamePose(result.pose, movedPoseOf(state)) ? result : undefined;
}
