// From a view to the geometry that is drawn, and back.
import { addScaled, normalize, scale, subtract, type Vec3 } from '../../core/vec.js';
import { cArm } from '../../geometry/c-arm.js';
import { detectorFrame } from '../../geometry/detector.js';
import type { Geometry } from '../../geometry/geometry.js';
import { linac, PATIENT_POSITIONS, type PatientPosition } from '../../geometry/linac.js';
import { nearestCArm, nearestLinac } from '../../geometry/nearest.js';
import { gridCorners } from '../../geometry/views.js';
import type { Box } from '../../volume/crop.js';
import type { Volume } from '../../volume/volume.js';
import { clamp } from '../../core/math.js';
import { changeView } from './change-view.js';
import type { View } from './view.js';

/** A scan's bounding box in the world, and how the patient lay. */
export interface ScanBounds extends Box {
  position: PatientPosition;
}

/** The stage's size in CSS pixels. `density` is the device pixel ratio. */
export interface Size {
  width: number;
  height: number;
  density: number;
}

/** A view whose isocentre and field of view are resolved to numbers. */
export type PlacedView = View & { isocenter: Vec3; fieldOfView: number };

/** A 4K screen. Beyond that the picture is stretched. */
const MAX_PIXELS = 3840 * 2160;
const FIT_MARGIN = 1.04;

export function scanBoundsOf(volume: Volume): ScanBounds {
  const corners = gridCorners(volume);
  const extreme = (pick: typeof Math.min): Vec3 => [0, 1, 2].map((i) => pick(...corners.map((at) => at[i]))) as Vec3;
  const position = PATIENT_POSITIONS.find((known) => known === volume.patientPosition) ?? 'HFS';
  return { min: extreme(Math.min), max: extreme(Math.max), position };
}

export const contains = ({ min, max }: Box, point: Vec3): boolean => point.every((x, i) => x >= min[i] && x <= max[i]);

const middleOf = ({ min, max }: Box): Vec3 => addScaled(min, subtract(max, min), 0.5);

export const isocenterOf = (view: View, bounds: ScanBounds): Vec3 => view.isocenter ?? middleOf(bounds);

/** The fit depends on no angle, so that the patient keeps one size all through an orbit. */
export function place(view: View, bounds: ScanBounds, { width, height }: Size): PlacedView {
  const [x, y, z] = subtract(bounds.max, bounds.min);
  const across = Math.max(x, y);
  // A body is round, so its near side is magnified less than the near side of its box would be.
  const nearSide = view.parallel ? 1 : 1 / Math.max(0.5, 1 - across / 4 / view.sourceToIsocenter);
  const fitted = FIT_MARGIN * Math.max(across / width, (z * nearSide) / height) * Math.min(width, height);
  return { ...view, isocenter: isocenterOf(view, bounds), fieldOfView: view.fieldOfView ?? fitted };
}

/** One pixel of the detector to each of the screen's. */
export function geometryOf(view: View, bounds: ScanBounds, size: Size): Geometry {
  const { machine, isocenter, fieldOfView, pan, parallel, mirror } = place(view, bounds, size);
  const density = Math.min(size.density, Math.sqrt(MAX_PIXELS / (size.width * size.height)));
  const [width, height] = [size.width, size.height].map((side) => Math.max(1, Math.round(side * density)));
  const pixelSize = fieldOfView / Math.min(width, height);
  if (machine === 'c-arm') {
    const zoom = parallel ? 1 : view.sourceToDetector / view.sourceToIsocenter;
    return cArm({
      ...view,
      isocenter,
      width,
      height,
      pixelSize: pixelSize * zoom,
      offset: [pan[0] * zoom, pan[1] * zoom],
    });
  }
  const offset: [number, number] = [mirror ? -pan[0] : pan[0], pan[1]];
  const { source, ...detector } = linac({
    ...view,
    isocenter,
    width,
    height,
    pixelSize,
    offset,
    patientPosition: bounds.position,
  });
  const beam = parallel ? { direction: normalize(subtract(isocenter, source!)) } : { source };
  return { ...beam, ...detector, u: scale(detector.u, mirror ? -1 : 1) };
}

/** Where a geometry's picture lies on the stage: as large as fits, with its pixels in their true shape. */
export function pictureRect(
  geometry: Geometry,
  size: Size,
): { left: number; top: number; width: number; height: number } {
  const [across, down] = detectorFrame(geometry).pixelSize;
  const [wide, tall] = [geometry.width * across, geometry.height * down];
  const zoom = Math.min(size.width / wide, size.height / tall);
  // Rounding to whole pixels of the screen must not cost a resampling.
  const snap = (side: number, full: number): number => (full - side < 1 ? full : side);
  const [width, height] = [snap(wide * zoom, size.width), snap(tall * zoom, size.height)];
  return { left: (size.width - width) / 2, top: (size.height - height) / 2, width, height };
}

/** The view on `base`'s machine that looks most like `geometry`, so that a drag goes on from it without a jump. */
export function nearestView(geometry: Geometry, base: View, bounds: ScanBounds, size: Size): View {
  const isVirtual = geometry.beyondDetector && contains(bounds, geometry.center);
  const near = isVirtual ? geometry.center : isocenterOf(base, bounds);
  const arm = nearestCArm(geometry, near);
  const { isocenter, primary, secondary, roll, parallel, sourceToIsocenter } = arm;
  const { gantry, collimator, couch } = nearestLinac(geometry, near, bounds.position);
  const shrink = parallel ? 1 : sourceToIsocenter / arm.sourceToDetector;
  const millimetresPerCssPixel = (arm.width * arm.pixelSize[0] * shrink) / pictureRect(geometry, size).width;
  const clearance = Math.hypot(...subtract(bounds.max, bounds.min));
  return changeView(base, {
    ...{ machine: base.machine, primary, secondary, roll, gantry, collimator, couch, isocenter, parallel },
    mirror: base.machine === 'c-arm' ? arm.mirror : !arm.mirror,
    sourceToIsocenter,
    sourceToDetector: arm.beyondDetector ? sourceToIsocenter + clearance : arm.sourceToDetector,
    fieldOfView: clamp(millimetresPerCssPixel * Math.min(size.width, size.height), 1e-4, 1e6),
    pan: arm.offset.map((mm) => mm * shrink),
  });
}

/** The same beam and picture, in the other machine's angles. */
export function switchMachine(view: View, machine: View['machine'], bounds: ScanBounds, size: Size): View {
  const centered = geometryOf({ ...view, pan: [0, 0] }, bounds, size);
  const { primary, secondary, roll, gantry, collimator, couch, mirror } = nearestView(
    centered,
    { ...view, machine },
    bounds,
    size,
  );
  return { ...view, machine, primary, secondary, roll, gantry, collimator, couch, mirror };
}
