import { mat4 } from 'gl-matrix';
import { column, cross, dot, length, subtract, type Vec3 } from '../../core/vec.js';
import { checkGeometry } from '../check-geometry.js';
import { detectorFrame } from '../detector.js';
import { fieldsOf, listOf, refuse, rowsOf } from '../fields.js';
import type { Geometry } from '../geometry.js';
import { fromForwardMatrix, toMatrix, type CameraOptions } from '../matrix.js';
import { fromBasis, intoBasis, isRotation, rotationAbout, type Basis } from '../rotation.js';

/** A pinhole camera: w · (column, row, 1) = K · (R · point + t), with z forward. Matrices are lists of rows. */
export interface OpenCvCamera extends CameraOptions {
  K: number[][];
  /** A rotation matrix, or a Rodrigues vector in radians. */
  R: number[][] | number[];
  /** Millimetres. */
  t: number[][] | number[];
}

/** R is always a rotation, so an image that is seen from behind the detector has a negative fx. */
export function toOpenCv(geometry: Geometry): OpenCvCamera & { R: number[][]; t: Vec3; sourceToDetector: number } {
  const checked = checkGeometry(geometry);
  const { source, width, height, beyondDetector } = checked;
  if (!source) refuse('A pinhole camera needs a source: this geometry is a parallel beam.');
  const { down, beam, distance } = detectorFrame(checked);
  // K is upper triangular, which puts the camera's x along u.
  const R: Basis = [cross(down, beam), down, beam];
  const [first, second] = toMatrix(checked).map((row) => intoBasis(R, row.slice(0, 3) as Vec3));
  return {
    K: [first, [0, second[1], second[2]], [0, 0, 1]],
    R,
    t: intoBasis(R, subtract([0, 0, 0], source)),
    width,
    height,
    sourceToDetector: distance,
    ...(beyondDetector && { beyondDetector }),
  };
}

/** cv2 gives vectors as columns. */
const flat = (value: unknown): unknown[] => listOf(value).flat();

function rotationRows(R: unknown): Basis {
  if (flat(R).length !== 3 || listOf(listOf(R)[1]).length > 1) return rowsOf('R', R, 3, 3) as Basis;
  const rodrigues = rowsOf('R', flat(R), 1, 3)[0] as Vec3;
  // The rows of a rotation are the columns of its inverse. There is no axis, and so no matrix, for an angle of 0.
  const inverse = mat4.fromRotation(new Array<number>(16), -length(rodrigues), rodrigues) as number[] | null;
  return inverse ? ([0, 1, 2].map((index) => column(inverse, index)) as Basis) : rotationAbout(0, 0);
}

/** A calibration's result often comes with these. Ignored, they would misplace the image's edges. */
function refuseDistortion(camera: object): void {
  for (const [name, value] of Object.entries(camera)) {
    if (/^(d|dist|dist_?coeffs|distortion\w*)$/i.test(name) && flat(value).some(Boolean)) {
      refuse(`${name} is not 0, and lens distortion is not supported: undistort the image, and leave it out.`);
    }
  }
}

/** The geometry of a pinhole camera, with no lens distortion. */
export function fromOpenCv(camera: OpenCvCamera): Geometry {
  const K = rowsOf('K', fieldsOf('The camera', camera).K, 3, 3) as Basis;
  if (K[2][0] || K[2][1] || !(K[2][2] > 0)) refuse("K's last row must be (0, 0, 1): is it transposed?");
  refuseDistortion(camera);
  const R = rotationRows(camera.R);
  if (!isRotation(R) && !isRotation([R[1], R[0], R[2]])) refuse('R must be a rotation: its rows are not orthonormal.');
  const t = rowsOf('t', flat(camera.t), 1, 3)[0] as Vec3;
  return fromForwardMatrix(
    K.map((row) => [...fromBasis(R, row), dot(row, t)]),
    camera,
  );
}
