import type { Grid } from '../core/grid.js';
import { dot, length, subtract, transformPoint, type Vec3 } from '../core/vec.js';
import { cArm, cArmAxes, type CArmAngles, type CArmOptions } from './c-arm.js';
import { fieldsOf, pair, pixelCount, pixelSides, positive, refuse, vector, type Vec2 } from './fields.js';
import type { Geometry } from './geometry.js';

/** Each as it is usually hung. AP is mirrored, so that the patient's left is on the image's right, as in PA. */
export const VIEWS = {
  PA: { primary: 0, secondary: 0, mirror: false },
  AP: { primary: 180, secondary: 0, mirror: true },
  'left-lateral': { primary: 90, secondary: 0, mirror: false },
  'right-lateral': { primary: -90, secondary: 0, mirror: false },
} as const satisfies Record<string, CArmAngles>;

/** A lateral is named for the side that is next to the detector. */
export type ViewName = keyof typeof VIEWS;

export function viewAngles(name: ViewName): (typeof VIEWS)[ViewName] {
  return Object.hasOwn(VIEWS, name) ? VIEWS[name] : refuse(`view must be one of ${Object.keys(VIEWS).join(', ')}.`);
}

/** A standard view, in its usual display orientation. */
export function namedView(name: ViewName, options: Omit<CArmOptions, 'primary' | 'secondary'>): Geometry {
  const angles = viewAngles(name);
  return cArm({ ...options, ...angles, mirror: options?.mirror ?? angles.mirror });
}

/** What is given is kept, and the rest is fitted. */
export interface FitOptions extends Partial<CArmOptions> {
  /** Sets the angles that are not given. By default `PA`. */
  view?: ViewName;
}

export type { Grid };

export type DetectorPixels = Pick<CArmOptions, 'width' | 'height' | 'pixelSize'>;

const LONGER_SIDE = 1024;

export function gridCenter(volume: Grid): Vec3 {
  if (volume?.dims?.length !== 3 || volume.indexToWorld?.length !== 16) {
    refuse('volume must be a volume, as loadVolume and createVolume give.');
  }
  return transformPoint(volume.indexToWorld, volume.dims.map((count) => (count - 1) / 2) as Vec3);
}

export const gridCorners = ({ dims, indexToWorld }: Grid): Vec3[] =>
  Array.from({ length: 8 }, (_, corner) =>
    transformPoint(indexToWorld, dims.map((count, axis) => ((corner >> axis) & 1) * count - 0.5) as Vec3),
  );

/** The width and height in millimetres that the detector needs, where it is, to hold the volume's shadow. */
export function requiredFieldSize(
  volume: Grid,
  arm: Omit<CArmOptions, keyof DetectorPixels> & { isocenter: Vec3 },
): Vec2 {
  const { isocenter, sourceToIsocenter, sourceToDetector } = arm;
  const { beam, right, down } = cArmAxes(arm);
  const corners = gridCorners(volume).map((corner) => subtract(corner, isocenter));
  const offset = pair('offset', arm.offset ?? [0, 0]);
  // The shadow of a corner beside or behind the source has no end: its magnification is capped.
  const magnification = (corner: Vec3): number =>
    arm.parallel ? 1 : sourceToDetector / Math.max(sourceToIsocenter + dot(corner, beam), sourceToIsocenter / 4);
  return [right, down].map(
    (axis, i) => 2 * Math.max(...corners.map((at) => Math.abs(dot(at, axis) * magnification(at) - offset[i]))),
  ) as Vec2;
}

/** The pixels that cover a field of this many millimetres. */
export function coverField(
  field: Vec2,
  { width, height, pixelSize }: Partial<DetectorPixels>,
): { width: number; height: number; pixelSize: Vec2 } {
  const needs = [
    width === undefined ? 0 : field[0] / pixelCount('width', width),
    height === undefined ? 0 : field[1] / pixelCount('height', height),
  ];
  const sides = pixelSides(pixelSize ?? (Math.max(...needs) || Math.max(...field) / LONGER_SIDE));
  const count = (axis: number): number => Math.max(1, Math.ceil(field[axis] / sides[axis] - 1e-9));
  return { width: width ?? count(0), height: height ?? count(1), pixelSize: sides };
}

/** `fitView`, as the options that it gives to `cArm`. */
export function fitCArm(volume: Grid, options: FitOptions = {}): CArmOptions & { isocenter: Vec3; pixelSize: Vec2 } {
  const { view = 'PA', ...given } = fieldsOf("fitView's options", options);
  const named = viewAngles(view);
  const { primary = named.primary, secondary = named.secondary, mirror = named.mirror } = given;
  const middle = gridCenter(volume);
  const isocenter = vector('isocenter', given.isocenter ?? middle);

  // The distances depend on no angle, so that the source and the detector clear the volume all the way round.
  const radius = Math.ceil(Math.max(...gridCorners(volume).map((corner) => length(subtract(corner, isocenter)))));
  const gap = Math.max(500, radius);
  const far = given.sourceToDetector === undefined ? undefined : positive('sourceToDetector', given.sourceToDetector);
  const fitted = far ? Math.max(far / 2, Math.min((far * 2) / 3, far - radius), far - gap) : 2 * gap;
  const sourceToIsocenter = positive('sourceToIsocenter', given.sourceToIsocenter ?? fitted);
  const sourceToDetector = far ?? sourceToIsocenter + gap;

  const arm = { ...given, isocenter, primary, secondary, mirror, sourceToIsocenter, sourceToDetector };
  return { ...arm, ...coverField(requiredFieldSize(volume, arm), given) };
}

/** A C-arm view about the volume's middle that shows all of it. By default its longer side has 1024 pixels. */
export const fitView = (volume: Grid, options?: FitOptions): Geometry => cArm(fitCArm(volume, options));
