import { add, cross, length, normalize, scale, subtract, type Vec3 } from '../../core/vec.js';
import { checkGeometry } from '../check-geometry.js';
import { detectorFrame, NOMINAL_MM } from '../detector.js';
import { eachView, fieldsOf, pair, pixelCount, pixelSides, refuse, vector, type Vec2 } from '../fields.js';
import type { Geometry } from '../geometry.js';
import { supportAxes } from '../linac.js';
import {
  angleOf,
  fromBasis,
  wrapTo360,
  intoBasis,
  GIMBAL_LOCK,
  multiplyBases,
  rotationAbout,
  type Basis,
} from '../rotation.js';
import { formatRtk, parseRtk, rtkAxes, type RtkProjection } from './rtk-xml.js';

/** Where RTK's fixed frame is in the patient. */
export interface RtkFrame {
  /**
   * The side of the patient that RTK's y, its axis of rotation, points to. By default `H`: IEC 61217's frame for a
   * patient who lies head first and supine. With `P`, RTK's x, y and z are the volume's own.
   */
  yAxis?: 'L' | 'R' | 'A' | 'P' | 'H' | 'F';
  /** RTK's origin. By default (0, 0, 0). */
  isocenter?: Vec3;
}

/** What RTK keeps in its images, and not in the XML. */
export interface RtkOptions extends RtkFrame {
  width: number;
  height: number;
  pixelSize: number | Vec2;
  /** The projection image's origin: pixel (0, 0), in millimetres on the detector. By default the image is centred. */
  origin?: Vec2;
  /** Rays go on past the detector. By default they do if it is not beyond the isocentre. */
  beyondDetector?: boolean;
}

function fixedFrame({ yAxis = 'H', isocenter = [0, 0, 0] }: RtkFrame): { fixed: Basis; isocenter: Vec3 } {
  const frames = {
    L: rotationAbout(2, -90),
    R: rotationAbout(2, 90),
    A: rotationAbout(0, 180),
    P: rotationAbout(0, 0),
    H: supportAxes('HFS'),
    F: supportAxes('FFS'),
  };
  if (!Object.hasOwn(frames, yAxis)) refuse(`yAxis must be one of ${Object.keys(frames).join(', ')}.`);
  return { fixed: frames[yAxis], isocenter: vector('isocenter', isocenter) };
}

/** The views of an RTK geometry file. Pixel (c, r) is RTK's index (c, r), so row 0 is at the lowest y. */
export function fromRtk(xml: string, options: RtkOptions): Geometry[] {
  const views = parseRtk(xml);
  const { fixed, isocenter } = fixedFrame(fieldsOf("fromRtk's options", options));
  const [width, height] = [pixelCount('width', options.width), pixelCount('height', options.height)];
  const [across, along] = pixelSides(options.pixelSize);
  const half = [(across * (width - 1)) / 2, (along * (height - 1)) / 2];
  const [a, b] = options.origin ? pair('origin', options.origin).map((value, i) => value + half[i]) : [0, 0];
  return eachView(views, (view) => {
    const { SourceToIsocenterDistance: sid, SourceToDetectorDistance: sdd } = view;
    const axes = multiplyBases(fixed, rtkAxes(view));
    const place = (point: Vec3): Vec3 => add(isocenter, fromBasis(axes, point));
    return checkGeometry({
      ...(sdd ? { source: place([view.SourceOffsetX, view.SourceOffsetY, sid]) } : { direction: scale(axes[2], -1) }),
      center: place([view.ProjectionOffsetX + a, view.ProjectionOffsetY + b, sdd ? sid - sdd : -sid]),
      u: scale(axes[0], across),
      v: scale(axes[1], along),
      width,
      height,
      beyondDetector: options.beyondDetector ?? (sdd !== 0 && sid / sdd >= 1 - 1e-9),
    });
  });
}

/** Ten places hide rounding error, so that what all views share is written once. */
const rounded = (value: number): number => Number(value.toFixed(10)) + 0;

function parametersOf(geometry: Geometry, fixed: Basis, isocenter: Vec3): RtkProjection {
  const { right, down, beam, skewed } = detectorFrame(geometry);
  if (skewed) refuse('RTK has only rectangular pixels: u and v must be at right angles.');
  if (geometry.direction && length(cross(normalize(geometry.direction), beam)) > 1e-6) {
    refuse("RTK's parallel beam meets the detector squarely: direction must be at right angles to u and v.");
  }
  const axes: Basis = [right, down, cross(right, down)];
  const [x, , z] = axes.map((axis) => intoBasis(fixed, axis));
  const level = Math.hypot(z[0], z[2]);
  const gantry = level > GIMBAL_LOCK ? angleOf(z[0], z[2]) : 0;
  const outOfPlane = angleOf(-z[1], level);
  const inPlane = intoBasis(multiplyBases(rotationAbout(1, gantry), rotationAbout(0, outOfPlane)), x);
  const center = intoBasis(axes, subtract(geometry.center, isocenter));
  // RTK follows a parallel ray for this distance on each side of the isocentre.
  const source = geometry.source
    ? intoBasis(axes, subtract(geometry.source, isocenter))
    : [0, 0, Math.max(NOMINAL_MM, -center[2])];
  return {
    SourceToIsocenterDistance: rounded(source[2]),
    SourceToDetectorDistance: geometry.source ? rounded(source[2] - center[2]) : 0,
    GantryAngle: rounded(wrapTo360(gantry)),
    OutOfPlaneAngle: rounded(wrapTo360(outOfPlane)),
    InPlaneAngle: rounded(wrapTo360(angleOf(inPlane[1], inPlane[0]))),
    SourceOffsetX: rounded(source[0]),
    SourceOffsetY: rounded(source[1]),
    ProjectionOffsetX: rounded(center[0]),
    ProjectionOffsetY: rounded(center[1]),
  };
}

/**
 * An RTK geometry file, for images that are centred on the detector's origin and have the views' own pixel size.
 * As in RTK, an image that is seen from the source gets negative distances.
 */
export function toRtk(geometries: Geometry | Geometry[], options: RtkFrame = {}): string {
  const { fixed, isocenter } = fixedFrame(fieldsOf("toRtk's options", options));
  const views = eachView(geometries, checkGeometry);
  if (views.some(({ source }) => !source !== !views[0].source)) refuse('RTK cannot mix cone and parallel beams.');
  return formatRtk(eachView(views, (view) => parametersOf(view, fixed, isocenter)));
}
