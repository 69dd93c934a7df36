// Poses as other programs read them.
import { invert, type Vec3 } from '../core/vec.js';
import { motionOf } from '../geometry/motion.js';
import { checkPose } from '../geometry/pose.js';
import type { Warning } from '../volume/volume.js';
import type { Registration, XrayView } from './types.js';

/** The text of pose.json: the result, its motion about `pivot`, what was assumed, and the views' geometries. */
export function toPoseJson(
  result: Pick<Registration, 'pose' | 'trusted' | 'warnings'>,
  pivot: Vec3,
  assumed: Warning[],
  views: XrayView[],
): string {
  const motion = { ...motionOf(result.pose, pivot), pivot };
  const [warnings, geometries] = [[...assumed, ...result.warnings], views.map(({ geometry }) => geometry)];
  return `${JSON.stringify({ ...result, motion, warnings, geometries })}\n`;
}

/** The names of the overlays of `count` views that go with `<stem>.json`. */
export const overlayNames = (stem: string, count: number): string[] =>
  Array.from({ length: count }, (_, k) => `${stem}-overlay${count > 1 ? `-${k + 1}` : ''}.png`);

/**
 * The text of a .tfm file. ITK stores the map that resamples, from the world back to the body, in LPS. 3D Slicer
 * inverts it on reading, so a volume or a model that is put under it moves by the pose.
 */
export function toItkTransform(pose: ArrayLike<number>): string {
  const back = invert(checkPose('pose', pose));
  const parameters = [0, 4, 8, 1, 5, 9, 2, 6, 10, 12, 13, 14].map((i) => back[i]).join(' ');
  return `#Insight Transform File V1.0\n#Transform 0\nTransform: AffineTransform_double_3_3\nParameters: ${parameters}\nFixedParameters: 0 0 0\n`;
}

/** ITK skips a line that starts with #. This one comes last, since other readers count lines from the top. */
export const toPoseTfm = (pose: ArrayLike<number>, isTrusted: boolean): string =>
  toItkTransform(pose) + (isTrusted ? '' : '# NOT TRUSTED: this pose has not passed the checks of an alignment.\n');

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
