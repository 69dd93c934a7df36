import { refuseOption } from '../../core/error.js';
import { isVec3, type Vec3 } from '../../core/vec.js';
import { isRecord } from '../check.js';

/** A point of the patient that is marked in the radiograph and the slices. */
export interface Landmark {
  /** LPS millimetres. */
  position: Vec3;
  label?: string;
  /** Any CSS colour. */
  color?: string;
}

export const LANDMARK_COLOR = '#ffd166';

export function checkLandmarks(value: unknown): Landmark[] {
  if (!Array.isArray(value)) refuseOption('landmarks must be a list of { position, label?, color? }.');
  return value.map((item, index) => {
    const { position, label, color } = isRecord(item) ? item : ({} as Record<string, unknown>);
    if (!isVec3(position)) refuseOption(`landmarks[${index}].position must be three numbers.`);
    if (label !== undefined && typeof label !== 'string') refuseOption(`landmarks[${index}].label must be text.`);
    if (color !== undefined && !(typeof color === 'string' && CSS.supports('color', color))) {
      refuseOption(`landmarks[${index}].color must be a CSS colour.`);
    }
    return { position: [...position], ...(label !== undefined && { label }), ...(color !== undefined && { color }) };
  });
}

/** Those that the user set belong to the scan that was open. Those from code are the host's to change. */
const setByUser = new WeakSet<Landmark>();

export function addLandmark(landmarks: Landmark[], position: Vec3): Landmark[] {
  const label = String(1 + landmarks.reduce((last, { label }) => Math.max(last, Number(label) || 0), 0));
  const landmark = { position, label };
  setByUser.add(landmark);
  return [...landmarks, landmark];
}

export const landmarksFromCode = (landmarks: Landmark[]): Landmark[] =>
  landmarks.some((landmark) => setByUser.has(landmark))
    ? landmarks.filter((landmark) => !setByUser.has(landmark))
    : landmarks;
