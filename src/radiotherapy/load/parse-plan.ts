// The beams of an RT Plan: PS3.3, sections C.8.8.9, C.8.8.12 and C.8.8.14.
import type { DataSet } from 'dicom-parser';
import { refuse, withErrorPrefix } from '../../geometry/fields.js';
import { PATIENT_POSITIONS, type PatientPosition } from '../../geometry/linac.js';
import { textIn } from '../../io/dicom/character-sets.js';
import { quote } from '../../io/errors.js';
import { refuseUnmodelled, rtItems, rtKey, rtLabel, rtNumbers, rtString, type RtTag } from '../../io/xray/rt-tags.js';
import type { Warning } from '../../volume/volume.js';
import { hasField, type Beam } from '../plan.js';
import { parseControlPoints } from './parse-control-points.js';
import { parseBlocks, parseDevices } from './parse-devices.js';

/** What a picture of a beam leaves out. Each follows "Beam 1 has" in a warning. */
const NOT_DRAWN = {
  'Number of Wedges': 'a wedge, which is not drawn and does not change the outline',
  'Number of Compensators': 'a compensator, which is not drawn and does not change the outline',
  'Number of Boli': 'a bolus, which is not drawn and does not change the outline',
  accessory: 'a general accessory, which is not drawn',
  applicator:
    "an applicator whose opening the plan does not give: the outline is the jaws', and the field may be smaller",
  binaryLeaves: "TomoTherapy's binary leaves, which the plan keeps in private tags: the outline is the jaws' alone",
  open: 'no jaws or leaves on some side, and so no outline',
};

/** Text in the character set of `file`, from it or from one of its items. */
export const rtText = (file: DataSet, name: RtTag, item: DataSet = file): string => textIn(file, item, rtKey(name));

export const planLabel = (file: DataSet): string => rtText(file, 'RT Plan Label') || rtText(file, 'RT Plan Name');

function positionOf(file: DataSet, beam: DataSet): PatientPosition {
  const [number] = rtNumbers(beam, 'Referenced Patient Setup Number', 1);
  const setups = rtItems(file, 'Patient Setup Sequence').filter(
    (setup) => number === undefined || rtNumbers(setup, 'Patient Setup Number', 1)[0] === number,
  );
  const [position, ...others] = new Set(setups.map((setup) => rtString(setup, 'Patient Position') as PatientPosition));
  if (!position || others.length) refuse(`No one setup gives its ${rtLabel('Patient Position')}.`);
  if (!PATIENT_POSITIONS.includes(position)) refuseUnmodelled(`${rtLabel('Patient Position')} is ${quote(position)}`);
  return position;
}

function parseBeam(file: DataSet, item: DataSet, number: number): { beam: Beam; notDrawn: string[] } {
  const radiation = rtString(item, 'Radiation Type');
  if (!/^(PHOTON|ELECTRON|)$/.test(radiation)) refuseUnmodelled(`${rtLabel('Radiation Type')} is ${quote(radiation)}`);
  const [sourceToIsocenter] = rtNumbers(item, 'Source-Axis Distance', 1);
  if (!(sourceToIsocenter > 0)) refuse(`${rtLabel('Source-Axis Distance')} is missing or not positive.`);
  const devices = parseDevices(item);
  const { blocks, unsized } = parseBlocks(item);
  const beam: Beam = {
    number,
    name: rtText(file, 'Beam Name', item),
    isSetup: !/^(TREATMENT|CONTINUATION|)$/.test(rtString(item, 'Treatment Delivery Type')),
    radiation,
    machine: rtText(file, 'Treatment Machine Name', item),
    sourceToIsocenter,
    patientPosition: positionOf(file, item),
    devices,
    blocks,
    controlPoints: parseControlPoints(item, devices),
  };
  const isTomo = [file, item].some((set) => /tomotherapy/i.test(rtString(set, 'Manufacturer')));
  const counted = ['Number of Wedges', 'Number of Compensators', 'Number of Boli'] as const;
  const notDrawn = [
    ...counted.map((name) => rtNumbers(item, name)[0] > 0 && NOT_DRAWN[name]),
    rtItems(item, 'General Accessory Sequence').length > 0 && NOT_DRAWN.accessory,
    unsized && NOT_DRAWN.applicator,
    isTomo && !devices.some(({ boundaries }) => boundaries) && NOT_DRAWN.binaryLeaves,
    !hasField(beam) && NOT_DRAWN.open,
  ];
  return { beam, notDrawn: notDrawn.filter((what) => typeof what === 'string') };
}

/** `file` holds all the attributes of a plan. A beam that cannot be shown rightly refuses the whole of it. */
export function parseBeams(file: DataSet): { beams: Beam[]; warnings: Warning[] } {
  if (file.elements[rtKey('Ion Beam Sequence')] || rtString(file, 'SOP Class UID').endsWith('.481.8')) {
    refuseUnmodelled('This is an ion plan, for protons or heavier particles');
  }
  if (rtItems(file, 'Application Setup Sequence').length) refuseUnmodelled('This is a brachytherapy plan');
  const items = rtItems(file, 'Beam Sequence');
  if (!items.length) refuse(`The plan has no beams: ${rtLabel('Beam Sequence')} is missing or empty.`);
  const numbers = items.map((item) => rtNumbers(item, 'Beam Number', 1)[0]);
  if (!numbers.every(Number.isInteger) || new Set(numbers).size < numbers.length) {
    refuse(`${rtLabel('Beam Number')} is missing, or the same in two beams.`);
  }
  const parsed = items.map((item, i) => withErrorPrefix(`Beam ${numbers[i]}`, () => parseBeam(file, item, numbers[i])));
  const warnings = Object.values(NOT_DRAWN).flatMap((what) => {
    const having = numbers.filter((_, i) => parsed[i].notDrawn.includes(what));
    const subject = having.length > 1 ? `Beams ${having.join(', ')} have` : `Beam ${having[0]} has`;
    return having.length ? [{ code: 'not-drawn', message: `${subject} ${what}.` }] : [];
  });
  if (rtString(file, 'RT Plan Geometry') === 'TREATMENT_DEVICE') {
    const message = `${rtLabel('RT Plan Geometry')} is TREATMENT_DEVICE: the plan is tied to no scan, and its isocentre may lie anywhere in one.`;
    warnings.push({ code: 'other-frame-of-reference', message });
  }
  return { beams: parsed.map(({ beam }) => beam), warnings };
}
