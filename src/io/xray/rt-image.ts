// From the tags of an RT Image to its views: PS3.3, section C.8.8.2, in the axes of IEC 61217.
import type { DataSet } from 'dicom-parser';
import { add, addScaled, dot, normalize, scale, type Vec3 } from '../../core/vec.js';
import { checkGeometry } from '../../geometry/check-geometry.js';
import { refuse, vector } from '../../geometry/fields.js';
import type { Geometry } from '../../geometry/geometry.js';
import { linacAxes, PATIENT_POSITIONS, type PatientPosition } from '../../geometry/linac.js';
import { fromBasis, rotationAbout } from '../../geometry/rotation.js';
import { directionOf } from './hanging.js';
import type { XrayOptions } from './positioner.js';
import { refuseTilts, rtLabel, rtNumbers, rtString, rtItems, type RtTag } from './rt-tags.js';

export const RT_IMAGE_CLASS = '1.2.840.10008.5.1.4.1.1.481.1';

/** The angles are for an image that leaves them to its plan. */
export type RtImageOptions = XrayOptions & { gantry?: number; couch?: number };

export const isRtImage = (file: DataSet): boolean =>
  rtString(file, 'SOP Class UID') === RT_IMAGE_CLASS || rtString(file, 'Modality') === 'RTIMAGE';

const missing = (name: RtTag, option: string): never =>
  refuse(`${rtLabel(name)} is missing: give ${option}.`, { needs: [option] });

/** The source, the first pixel's centre and the steps to its neighbours, in the gantry's axes about the isocentre. */
function placeInGantry(file: DataSet, options: XrayOptions, width: number, height: number): Vec3[] {
  const sad =
    rtNumbers(file, 'Radiation Machine SAD', 1)[0] ||
    options.sourceToIsocenter ||
    missing('Radiation Machine SAD', 'sourceToIsocenter');
  const [x = 0, y = 0, z] = rtNumbers(file, 'X-Ray Image Receptor Translation', 3);
  const sid =
    rtNumbers(file, 'RT Image SID', 1)[0] ||
    sad - z ||
    options.sourceToDetector ||
    missing('RT Image SID', 'sourceToDetector');
  if (!(sad > 0 && sid > 0))
    refuse(`${rtLabel('Radiation Machine SAD')} and ${rtLabel('RT Image SID')} must be positive.`);

  const spacing = rtNumbers(file, 'Image Plane Pixel Spacing', 2).reverse();
  const [across, along = across] = spacing.length
    ? spacing
    : [options.pixelSize ?? missing('Image Plane Pixel Spacing', 'pixelSize')].flat();
  if (!(across > 0 && along > 0)) refuse(`${rtLabel('Image Plane Pixel Spacing')} must be positive.`);

  const cosines = rtNumbers(file, 'RT Image Orientation', 6);
  if (!cosines.length && rtString(file, 'RT Image Plane') === 'NON_NORMAL')
    refuse(`${rtLabel('RT Image Orientation')} is missing.`);
  const [row, column] = cosines.length
    ? [cosines.slice(0, 3), cosines.slice(3)]
    : [
        [1, 0, 0],
        [0, -1, 0],
      ];
  const [u, v] = [scale(normalize(row as Vec3), across), scale(normalize(column as Vec3), along)];
  const position = rtNumbers(file, 'RT Image Position', 2);
  const first = position.length
    ? ([...position, 0] as Vec3)
    : addScaled(scale(u, (1 - width) / 2), v, (1 - height) / 2);
  const receptor = rotationAbout(2, rtNumbers(file, 'X-Ray Image Receptor Angle', 1)[0] ?? 0);
  const turned = [first, u, v].map((each) => fromBasis(receptor, each));
  return [[0, 0, sad], add(turned[0], [x, y, sad - sid]), turned[1], turned[2]];
}

function viewOf(file: DataSet, exposure: DataSet | undefined, options: RtImageOptions): Geometry {
  const [height, width] = [file.uint16('x00280010'), file.uint16('x00280011')];
  if (!width || !height) refuse('Rows (0028,0010) or Columns (0028,0011) is missing.');
  for (const set of [file, exposure]) refuseTilts(set);
  const angle = (name: RtTag): number | undefined => rtNumbers(exposure, name, 1)[0] ?? rtNumbers(file, name, 1)[0];
  const gantry =
    angle('Gantry Angle') ??
    options.gantry ??
    refuse(`${rtLabel('Gantry Angle')} is missing.`, { needs: ['view'], isViewUnstated: true });
  const support = angle('Patient Support Angle');
  const couch = support === undefined ? (options.couch ?? 0) : support + (angle('Table Top Eccentric Angle') ?? 0);
  const own = rtNumbers(file, 'Isocenter Position', 3);
  const isocenter = vector('isocenter', own.length ? own : (options.isocenter ?? [0, 0, 0]));
  const inGantry = placeInGantry(file, options, width, height);

  function viewFor(patientPosition: PatientPosition): Geometry {
    // The receptor is fixed to the gantry, so the collimator's angle plays no part.
    const axes = linacAxes({ gantry, couch, patientPosition });
    const [source, first, u, v] = inGantry.map((each) => fromBasis(axes, each));
    const center = addScaled(addScaled(add(isocenter, first), u, (width! - 1) / 2), v, (height! - 1) / 2);
    return checkGeometry({ source: add(isocenter, source), center, u, v, width, height, beyondDetector: true });
  }

  // Patient Orientation, where it is given, tells the position that a file leaves out, and checks one that it names.
  const [right, down] = [0, 1].map((i) => directionOf(rtString(file, 'Patient Orientation').split('\\')[i]));
  const fit = ({ u, v }: Geometry): number[] => [dot(normalize(u), right), dot(normalize(v), down)];
  const total = (view: Geometry): number => fit(view)[0] + fit(view)[1];
  const position = (rtString(file, 'Patient Position') || options.patientPosition) as PatientPosition | undefined;
  const view = (position ? [position] : PATIENT_POSITIONS)
    .map(viewFor)
    .reduce((best, each) => (total(each) > total(best) + 1e-6 ? each : best));
  if (!exposure && Math.min(...fit(view)) < -0.5) {
    refuse(`${rtLabel('Patient Orientation')} contradicts the angles and ${rtLabel('Patient Position')}.`);
  }
  return view;
}

/** What `rtImageViews` assumes of the patient's setup, where neither the file nor the options say. */
export function rtImageAssumptions(file: DataSet, options: RtImageOptions): string[] {
  const notes: string[] = [];
  const hasOrientation = /[LRAPHF] *\\ *[LRAPHF]/.test(rtString(file, 'Patient Orientation'));
  if (!rtString(file, 'Patient Position') && !options.patientPosition && !hasOrientation)
    notes.push('The RT Image does not say how the patient lay, so head first and supine (HFS) is assumed.');
  const exposure = rtItems(file, 'Exposure Sequence').find((each) => rtString(each, 'Gantry Angle'));
  if (![file, exposure].some((set) => rtString(set, 'Patient Support Angle')) && options.couch === undefined)
    notes.push('The RT Image does not give the couch angle, so 0° is assumed.');
  return notes;
}

/** One view, or one for each frame where the gantry moves. */
export function rtImageViews(file: DataSet, options: RtImageOptions): Geometry[] {
  const frames = rtNumbers(file, 'Number of Frames', 1)[0] ?? 1;
  const exposures = rtItems(file, 'Exposure Sequence');
  const angles = exposures.flatMap((exposure) => rtNumbers(exposure, 'Gantry Angle', 1));
  if (new Set(angles).size < 2) return [viewOf(file, angles.length ? exposures[0] : undefined, options)];
  if (angles.length !== frames) {
    refuse(`${rtLabel('Exposure Sequence')} has ${angles.length} gantry angles for ${frames} frames.`);
  }
  return exposures.map((exposure) => viewOf(file, exposure, options));
}
