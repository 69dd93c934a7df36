// Poses as other programs read them.
import { invert, subtract, transformPoint, type Vec3 } from '../core/vec.js';
import { checkPose, type Pose } from '../geometry/pose.js';
import { angleOf, GIMBAL_LOCK } from '../geometry/rotation.js';
import type { Registration } from './types.js';

/** The pose as `movePatient` takes it: degrees about the fixed x, y and then z axis through `pivot`, and a shift. */
export function motionOf(pose: Pose, pivot: Vec3 = [0, 0, 0]): { rotation: Vec3; translation: Vec3 } {
  const cosY = Math.hypot(pose[0], pose[1]);
  const [x, z] =
    cosY > GIMBAL_LOCK ? [angleOf(pose[6], pose[10]), angleOf(pose[1], pose[0])] : [angleOf(-pose[9], pose[5]), 0];
  return { rotation: [x, angleOf(-pose[2], cosY), z], translation: subtract(transformPoint(pose, pivot), pivot) };
}

/**
 * The text of a .tfm file. ITK stores the map that resamples, from the world back to the body, in LPS. 3D Slicer
 * inverts it on reading, so a volume or a model that is put under it moves by the pose.
 */
export function toItkTransform(pose: ArrayLike<number>): string {
  const back = invert(checkPose('pose', pose));
  const parameters = [0, 4, 8, 1, 5, 9, 2, 6, 10, 12, 13, 14].map((i) => back[i]).join(' ');
  return `#Insight Transform File V1.0\n#Transform 0\nTransform: AffineTransform_double_3_3\nParameters: ${parameters}\nFixedParameters: 0 0 0\n`;
}

const ROTATION = [0, 1, 2].flatMap((row) =>
  [0, 1, 2].map((column) => [`r${row + 1}${column + 1}`, 4 * column + row] as const),
);

/** One row a frame: its verdict, the shift and the angles of `motionOf`, and the rotation matrix. */
export function toCsv(results: Pick<Registration, 'pose' | 'trusted' | 'score'>[], firstFrame = 0): string {
  const names = [
    'frame',
    'trusted',
    'score',
    'x_mm',
    'y_mm',
    'z_mm',
    'rx_deg',
    'ry_deg',
    'rz_deg',
    ...ROTATION.map(([name]) => name),
  ];
  const rows = results.map(({ pose, trusted, score }, k) => {
    const { rotation, translation } = motionOf(pose);
    const numbers = [score, ...translation, ...rotation, ...ROTATION.map(([, i]) => pose[i])];
    return [firstFrame + k, trusted, ...numbers.map((value) => Number(value.toFixed(8)))];
  });
  return [names, ...rows].map((row) => `${row.join(',')}\n`).join('');
}
