// From the tags of a DICOM X-ray to its views: PS3.3, C.8.7.5 (XA), C.8.11.5 (DX) and C.8.19.6 (enhanced XA).
import type { DataSet } from 'dicom-parser';
import { dot } from '../../core/vec.js';
import { cArm, cArmAxes, type CArmAngles, type CArmOptions } from '../../geometry/c-arm.js';
import { eachView, refuse } from '../../geometry/fields.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { PatientPosition } from '../../geometry/linac.js';
import { VIEWS } from '../../geometry/views.js';
import type { Warning } from '../../volume/volume.js';
import { itemsOf } from '../dicom/items.js';
import { hanging } from './hanging.js';
import { refuseUnsupported } from './unsupported-tags.js';
import { frameTags, tagLabel, tagNumbers, tagText, type FrameTags, type TagName } from './xray-tags.js';

/** Only an RT Image may give an isocentre. Each option is used where the file has no such value. */
export interface XrayOptions extends Partial<
  Pick<CArmOptions, 'isocenter' | 'sourceToIsocenter' | 'sourceToDetector' | 'pixelSize'>
> {
  /** The patient's sides at the image's right and bottom edges, such as `['L', 'F']`. */
  patientOrientation?: [right: string, bottom: string];
  /** For an RT Image: how the patient lay. By default what its Patient Orientation implies, or else `HFS`. */
  patientPosition?: PatientPosition;
  /** Gets an `assumed-geometry` if an RT Image leaves the patient's position or the couch angle to be assumed. */
  onWarning?: (warning: Warning) => void;
}

const VIEW_POSITIONS = new Map<string | undefined, CArmAngles>([
  ['PA', VIEWS.PA],
  ['AP', VIEWS.AP],
  ['LL', VIEWS['left-lateral']],
  ['RL', VIEWS['right-lateral']],
]);
const INCREMENTS: TagName[] = ['Positioner Primary Angle Increment', 'Positioner Secondary Angle Increment'];
const MAX_FRAMES = 100_000;

const missing = (name: TagName, option: string): never =>
  refuse(`${tagLabel(name)} is missing: give ${option}.`, { needs: [option] });

/** An increment is one step for every frame, or each frame's offset from the first angle. */
function increment(tags: FrameTags, name: TagName, frame: number, frames: number): number {
  const values = tagNumbers(tags, name);
  if (values.length <= 1) return frame * (values[0] ?? 0);
  if (values.length !== frames) refuse(`${tagLabel(name)} has ${values.length} values for ${frames} frames.`);
  return values[frame];
}

function anglesOf(tags: FrameTags, frame: number, frames: number): CArmAngles {
  const [primary] = tagNumbers(tags, 'Positioner Primary Angle');
  const [secondary = 0] = tagNumbers(tags, 'Positioner Secondary Angle');
  const named = VIEW_POSITIONS.get(tagText(tags, 'View Position'));
  // Angles of 0 on a radiographic stand say that its tube is not tilted, and nothing of which way the patient faces.
  const type = tagText(tags, 'Positioner Type');
  const isStand = type === 'COLUMN' || (/^(DX|CR)$/.test(tagText(tags, 'Modality') ?? '') && type !== 'CARM');
  const details = { needs: ['view'], isViewUnstated: !frame && !secondary && !tagText(tags, 'View Position') };
  if (isStand && !named && !primary && !secondary && (type === 'COLUMN' || tagText(tags, 'View Position'))) {
    refuse(
      `${tagLabel('View Position')} is not PA, AP, LL or RL, so the file does not say which way the patient faces.`,
      details,
    );
  }
  if (named && isStand) {
    if (!primary && !secondary) return named;
    if (dot(cArmAxes(named).beam, cArmAxes({ primary, secondary }).beam) <= 0) {
      refuse(`${tagLabel('View Position')} contradicts ${tagLabel('Positioner Primary Angle')}.`);
    }
  }
  if (primary === undefined) {
    return (
      named ??
      refuse(
        `${tagLabel('Positioner Primary Angle')} is missing, and ${tagLabel('View Position')} is not PA, AP, LL or RL.`,
        details,
      )
    );
  }
  return {
    primary: primary + increment(tags, 'Positioner Primary Angle Increment', frame, frames),
    secondary: secondary + increment(tags, 'Positioner Secondary Angle Increment', frame, frames),
  };
}

/** Degrees by which a column's beam leans toward the patient's head: C.8.11.5, and C.8.19.6.10 for enhanced images. */
function columnAngulation(tags: FrameTags, { secondary }: CArmAngles): number {
  if (tagText(tags, 'Positioner Type') === 'CARM') return 0;
  // The older tag counts toward the head of the table, where a patient who lies feet first has the feet.
  const sign = tagText(tags, 'Patient Position')?.startsWith('FF') ? -1 : 1;
  const [towardTable = 0] = tagNumbers(tags, 'Column Angulation');
  const [degrees = sign * towardTable] = tagNumbers(tags, 'Column Angulation (Patient)');
  if (!(Math.abs(degrees) < 90)) refuse(`${tagLabel('Column Angulation')} must be between −90° and 90°.`);
  if (degrees && secondary)
    refuse(`${tagLabel('Column Angulation')} and ${tagLabel('Positioner Secondary Angle')} both tilt the beam.`);
  return degrees;
}

function distancesOf(tags: FrameTags, options: XrayOptions): { sourceToIsocenter: number; sourceToDetector: number } {
  // Some machines write 0 for a distance that they do not know.
  const sourceToDetector =
    tagNumbers(tags, 'Distance Source to Detector')[0] ||
    options.sourceToDetector ||
    missing('Distance Source to Detector', 'sourceToDetector');
  const sourceToIsocenter =
    tagNumbers(tags, 'Distance Source to Isocenter')[0] ||
    tagNumbers(tags, 'Distance Source to Patient')[0] ||
    sourceToDetector / (tagNumbers(tags, 'Estimated Radiographic Magnification Factor')[0] || NaN) ||
    options.sourceToIsocenter ||
    missing('Distance Source to Patient', 'sourceToIsocenter');
  return { sourceToIsocenter, sourceToDetector };
}

function givenOrientation({ patientOrientation: sides }: XrayOptions): string | undefined {
  if (sides === undefined) return undefined;
  const text = Array.isArray(sides) ? sides.join('\\') : '';
  return /^[LRAPHF]{1,3}\\[LRAPHF]{1,3}$/.test(text)
    ? text
    : refuse("patientOrientation must be two sides, such as ['L', 'F'].");
}

/** How many frames may differ in their view. A plain image gives the angles of its first, and increments for the rest. */
function countViews(file: FrameTags, frames: number): number {
  const motion = tagText(file, 'Positioner Motion');
  const hasIncrements = INCREMENTS.some((name) => tagNumbers(file, name).length);
  if (motion === 'DYNAMIC' && frames > 1 && !hasIncrements) {
    refuse(`${tagLabel('Positioner Motion')} is DYNAMIC, but no ${tagLabel(INCREMENTS[0])} gives the frames' angles.`);
  }
  return hasIncrements && motion !== 'STATIC' ? frames : 1;
}

/** One view, or one for each frame where the C-arm moves. */
export function positionerViews(file: DataSet, options: XrayOptions): Geometry[] {
  const [height, width] = [file.uint16('x00280010'), file.uint16('x00280011')];
  if (!width || !height) refuse('Rows (0028,0010) or Columns (0028,0011) is missing.');
  const perFrame = itemsOf(file, 'x52009230');
  const frames = perFrame.length || tagNumbers([file], 'Number of Frames')[0] || 1;
  if (!(frames >= 1 && frames <= MAX_FRAMES))
    refuse(`${tagLabel('Number of Frames')} must be from 1 to ${MAX_FRAMES}.`);
  const count = perFrame.length || countViews([file], frames);

  const described = Array.from({ length: count }, (_, frame) => frameTags(file, perFrame[frame]));
  refuseUnsupported(described);
  const views = eachView(described, (tags, frame) => {
    const angles = anglesOf(tags, frame, frames);
    // A Patient Orientation that all frames share is that of the first.
    const orientation = tagText(tags, 'Patient Orientation');
    const isShared = orientation === tagText(described[0], 'Patient Orientation');
    const [vertical, horizontal = vertical] = tagNumbers(tags, 'Imager Pixel Spacing');
    const arm: CArmOptions = {
      ...angles,
      ...hanging(tags, isShared ? anglesOf(described[0], 0, frames) : angles, orientation ?? givenOrientation(options)),
      ...distancesOf(tags, options),
      isocenter: options.isocenter,
      width,
      height,
      pixelSize: vertical
        ? [horizontal, vertical]
        : (options.pixelSize ?? missing('Imager Pixel Spacing', 'pixelSize')),
    };
    const [view, tilt] = [cArm(arm), columnAngulation(tags, angles)];
    // A column tilts the beam alone: its detector stays parallel to the table.
    return tilt ? { ...cArm({ ...arm, secondary: tilt }), u: view.u, v: view.v } : view;
  });
  const first = JSON.stringify(views[0]);
  return views.every((view) => JSON.stringify(view) === first) ? [views[0]] : views;
}
