// Tags that, if ignored, would give a wrong view that looks right.
import { refuse } from '../../geometry/fields.js';
import { tagLabel, tagNumbers, tagText, type FrameTags, type TagName } from './xray-tags.js';

const TABLE_INCREMENTS: TagName[] = [
  'Table Vertical Increment',
  'Table Lateral Increment',
  'Table Longitudinal Increment',
];
const TABLE_POSITIONS: TagName[] = [
  'Table Top Vertical Position',
  'Table Top Longitudinal Position',
  'Table Top Lateral Position',
  'Table X Position to Isocenter',
  'Table Y Position to Isocenter',
  'Table Z Position to Isocenter',
];
const TABLE_ANGLES: TagName[] = ['Table Horizontal Rotation Angle', 'Table Head Tilt Angle', 'Table Cradle Tilt Angle'];
/** How far the reading of a still table may wander, in millimetres and in degrees. */
const [STILL_MM, STILL_DEGREES] = [0.5, 0.1];

function refuseChange(frames: FrameTags[], names: TagName[], tolerance: number, rule: string): void {
  for (const name of names) {
    const [first, ...rest] = frames.map((tags) => tagNumbers(tags, name));
    if (rest.some((values) => values.some((value, i) => Math.abs(value - first[i]) > tolerance))) {
      refuse(`${tagLabel(name)} changes from frame to frame: ${rule}.`);
    }
  }
}

/** The table's axes are the room's, and the tags do not tie them to the patient's. */
function refuseMovingTable(frames: FrameTags[]): void {
  const rule = 'the table must be still';
  const increments = TABLE_INCREMENTS.flatMap((name) => tagNumbers(frames[0], name));
  if (tagText(frames[0], 'Table Motion') === 'DYNAMIC' && (!increments.length || increments.some(Boolean))) {
    refuse(`${tagLabel('Table Motion')} is DYNAMIC: ${rule}.`);
  }
  const moved = TABLE_INCREMENTS.find((name) => tagNumbers(frames[0], name).some((mm) => Math.abs(mm) > STILL_MM));
  if (moved) refuse(`${tagLabel(moved)} is not 0: ${rule}.`);
  refuseChange(frames, TABLE_POSITIONS, STILL_MM, rule);
  refuseChange(frames, TABLE_ANGLES, STILL_DEGREES, rule);
}

function refuseTurnedDetector(tags: FrameTags): void {
  for (const name of ['Detector Primary Angle', 'Detector Secondary Angle'] as const) {
    if (tagNumbers(tags, name)[0]) refuse(`${tagLabel(name)} is not 0: a tilted detector is not read.`);
  }
  const name = 'Positioner Isocenter Detector Rotation Angle';
  const [degrees] = tagNumbers(tags, name);
  if (Math.abs(degrees - 90 * Math.round(degrees / 90)) > 0.5) {
    refuse(`${tagLabel(name)} is ${degrees.toFixed(1)}°: only quarter turns of the detector are read.`);
  }
}

export function refuseUnsupported(frames: FrameTags[]): void {
  if (tagText(frames[0], 'Positioner Type') === 'MAMMOGRAPHIC' || tagText(frames[0], 'Modality') === 'MG') {
    refuse(`${tagLabel('Positioner Type')} is MAMMOGRAPHIC, not a C-arm.`);
  }
  refuseMovingTable(frames);
  frames.forEach(refuseTurnedDetector);
  refuseChange(frames, ['Field of View Origin', 'Field of View Rotation'], 0, 'the field of view must stay the same');
  const flips = new Set(frames.map((tags) => tagText(tags, 'Field of View Horizontal Flip') ?? 'NO'));
  if (flips.size > 1) refuse(`${tagLabel('Field of View Horizontal Flip')} changes from frame to frame.`);
}
