// A beam's DRR as an RT Image: PS3.3, sections A.17 and C.8.8.2.
import { length, normalize, subtract } from '../core/vec.js';
import { checkGeometry } from '../geometry/check-geometry.js';
import { pixelPosition } from '../geometry/detector.js';
import { edgeLetters } from '../geometry/edge-letters.js';
import { refuse } from '../geometry/fields.js';
import type { Geometry } from '../geometry/geometry.js';
import { linacAxes } from '../geometry/linac.js';
import { intoBasis } from '../geometry/rotation.js';
import { decimals, element, newUid, sequence, shortText, validUid } from '../io/write/dicom-elements.js';
import { encodeImage, type DicomSeries } from '../io/write/dicom.js';
import { utf8, type Bytes, type DisplayImage } from '../io/write/image.js';
import { RT_IMAGE_CLASS } from '../io/xray/rt-image.js';
import { controlPointAt, type ControlPointOptions } from './control-point.js';
import type { Beam, Plan } from './plan.js';

const RT_PLAN_CLASS = '1.2.840.10008.5.1.4.1.1.481.5';
const TOLERANCE = 1e-6;

export interface RtImageFileOptions extends ControlPointOptions {
  /** By default a new one, as `newPlanSeries` gives. */
  series?: DicomSeries;
  instance?: number;
}

export const newPlanSeries = ({ dicom }: Plan): DicomSeries => ({
  studyUid: validUid(dicom.studyUid) ?? newUid(),
  seriesUid: newUid(),
});

/** At most 16 bytes. */
function shortString(text: string): string {
  const characters = [...shortText(text)];
  while (utf8(characters.join('')).length > 16) characters.pop();
  return characters.join('');
}

/** The jaws and leaves, from which a reader can draw the field without the plan. */
function exposure({ devices, blocks }: Beam, positions: number[][]): Bytes[] {
  // This sequence needs a block's tray and material, which we do not keep, and has no name for an MLC's second layer.
  if (blocks.length || !devices.length || devices.some(({ type }) => /\d/.test(type))) return [];
  const items = devices.map(({ type, boundaries }, i) => [
    element(0x300a00b8, 'CS', type),
    element(0x300a00bc, 'IS', String(positions[i].length / 2)),
    ...(boundaries ? [element(0x300a00be, 'DS', decimals(...boundaries))] : []),
    element(0x300a011c, 'DS', decimals(...positions[i])),
  ]);
  return [sequence(0x30020030, [sequence(0x300a00b6, ...items), element(0x300a00f0, 'IS', '0')])];
}

/** `view` is the picture's geometry: the beam's view at this control point, of any size, zoom and offset. */
export function encodeRtImage(
  picture: DisplayImage,
  view: Geometry,
  plan: Plan,
  beam: Beam,
  options: RtImageFileOptions = {},
): Bytes {
  const { series = newPlanSeries(plan), instance = 1 } = options;
  const geometry = checkGeometry(view);
  const { gantry, collimator, couch, isocenter, positions } = controlPointAt(beam, options.controlPoint);
  const { patientPosition, sourceToIsocenter: sad } = beam;
  const axes = linacAxes({ gantry, couch, patientPosition });
  const [source, first] = [geometry.source ?? isocenter, pixelPosition(geometry, [0, 0])].map((point) =>
    intoBasis(axes, subtract(point, isocenter)),
  );
  const [right, down] = [geometry.u, geometry.v].map((step) => intoBasis(axes, normalize(step)));
  const errors = [
    length(subtract(source, [0, 0, sad])) / sad,
    length(subtract(right, [1, 0, 0])),
    length(subtract(down, [0, -1, 0])),
  ];
  if (errors.some((error) => error > TOLERANCE))
    refuse(`This is not the view of beam ${beam.number}, so it cannot be its RT Image.`);

  const letters = edgeLetters(geometry);
  const reference = [element(0x00081150, 'UI', RT_PLAN_CLASS), element(0x00081155, 'UI', plan.uid)];
  const decimal = (tag: number, ...values: number[]): Bytes => element(tag, 'DS', decimals(...values));
  const image = { picture, geometry, sopClass: RT_IMAGE_CLASS, identity: plan.dicom, series, instance };
  // Those with no value are required even when it is unknown.
  return encodeImage(image, [
    element(0x00080008, 'CS', 'DERIVED\\SECONDARY\\DRR'),
    element(0x00080060, 'CS', 'RTIMAGE'),
    element(0x00080064, 'CS', 'WSD'), // Conversion Type: workstation
    element(0x00081070, 'PN'), // Operators' Name
    element(0x00185100, 'CS', patientPosition),
    element(0x00200020, 'CS', `${letters.right}\\${letters.bottom}`), // Patient Orientation
    ...(validUid(plan.dicom.frameOfReferenceUid) ? [element(0x00201040, 'LO')] : []), // Position Reference Indicator
    element(0x30020002, 'SH', shortString(beam.name) || `Beam ${beam.number}`), // RT Image Label
    element(0x30020003, 'LO', shortText(beam.name)), // RT Image Name
    element(0x3002000c, 'CS', 'NORMAL'), // RT Image Plane
    decimal(0x3002000d, 0, 0, first[2]), // X-Ray Image Receptor Translation
    decimal(0x3002000e, 0), // X-Ray Image Receptor Angle
    decimal(0x30020011, length(geometry.v), length(geometry.u)), // Image Plane Pixel Spacing: vertical first
    decimal(0x30020012, first[0], first[1]), // RT Image Position
    element(0x30020020, 'SH', shortString(beam.machine)),
    decimal(0x30020022, sad),
    decimal(0x30020026, sad - first[2]), // RT Image SID
    ...exposure(beam, positions),
    element(0x300a00b3, 'CS'), // Primary Dosimeter Unit
    decimal(0x300a011e, gantry),
    decimal(0x300a0120, collimator),
    decimal(0x300a0122, couch),
    decimal(0x300a012c, ...isocenter),
    ...(validUid(plan.uid) ? [sequence(0x300c0002, reference)] : []),
    element(0x300c0006, 'IS', String(beam.number)),
  ]);
}
