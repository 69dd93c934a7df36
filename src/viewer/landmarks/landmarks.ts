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

/** Those that the user set, and the labels' points, belong to the scan that was open. Those from code are the host's to change. */
const ofScan = new WeakSet<Landmark>();

export function addLandmark(landmarks: Landmark[], position: Vec3): Landmark[] {
  const label = String(1 + landmarks.reduce((last, { label }) => Math.max(last, Number(label) || 0), 0));
  const landmark = { position, label };
  ofScan.add(landmark);
  return [...landmarks, landmark];
}

const ofLabels = new WeakSet<Landmark>();

/** The landmarks with these points of a structure set in place of the last one's. */
export function replaceLabelPoints(landmarks: Landmark[], points: Landmark[]): Landmark[] {
  const kept = landmarks.filter((landmark) => !ofLabels.has(landmark));
  const added = checkLandmarks(points);
  for (const point of added) for (const group of [ofLabels, ofScan]) group.add(point);
  return added.length || kept.length < landmarks.length ? [...kept, ...added] : landmarks;
}

export const landmarksFromCode = (landmarks: Landmark[]): Landmark[] =>
  landmarks.some((landmark) => ofScan.has(landmark))
    ? landmarks.filter((landmark) => !ofScan.has(landmark))
    : landmarks;
