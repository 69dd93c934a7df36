// The radiotherapy plan in the command's INPUT, and what info prints of it.
import type { PlanChoice } from '../core/error.js';
import type { Progress } from '../core/progress.js';
import { describeBeam, describeControlPoint, describeMotion } from '../radiotherapy/caption.js';
import { isDynamic } from '../radiotherapy/control-point.js';
import { fieldSize } from '../radiotherapy/field.js';
import { loadPlan } from '../radiotherapy/load/load-plan.js';
import type { Plan } from '../radiotherapy/plan.js';
import type { Arguments } from './arguments.js';
import { openInputs, type Inputs } from './input.js';
import type { INFO } from './options.js';
import { columns } from './terminal.js';

export async function loadPlanInputs(
  inputs: Inputs,
  { plan, header }: Pick<Arguments<typeof INFO>, 'plan' | 'header'>,
  onProgress: (progress: Progress) => void,
): Promise<Plan> {
  return loadPlan(await openInputs(inputs), { plan, headers: header, onProgress });
}

/** What `info --json` prints. Scripts depend on its fields. */
export const planReport = ({ uid, label, series, beams, structures, images, warnings }: Plan): object => ({
  uid,
  label,
  series,
  beams: beams.map((beam) => {
    const { number, name, isSetup, radiation, patientPosition, sourceToIsocenter, controlPoints } = beam;
    const [{ gantry, collimator, couch, isocenter }] = controlPoints;
    const start = { gantry, collimator, couch, isocenter, fieldSize: fieldSize(beam) };
    return {
      number,
      name,
      isSetup,
      radiation,
      patientPosition,
      sourceToIsocenter,
      ...start,
      controlPoints: controlPoints.length,
    };
  }),
  structures: structures.map(({ number, name, type }) => ({ number, name, type })),
  images: images.map(({ file, label, beamNumber }) => ({ file: file.name, label, beamNumber })),
  warnings,
});

export const describePlan = ({ uid, label, beams, structures, images, warnings }: Plan): string[] => [
  ...columns([
    ['Plan', [label, uid].filter(Boolean).join('  ')],
    ...(structures.length ? [['Structures', structures.map(({ name }) => name).join(', ')]] : []),
    ...images.map(({ file, beamNumber }) => [
      'RT Image',
      file.name + (beamNumber === undefined ? '' : `, of beam ${beamNumber}`),
    ]),
    ...warnings.map(({ code, message }) => ['Warning', `${code}: ${message}`]),
  ]),
  ...columns(
    beams.map((beam) => [
      describeBeam(beam),
      beam.patientPosition,
      describeControlPoint(beam, 0) + (isDynamic(beam) ? `; ${describeMotion(beam).toLowerCase()}` : ''),
    ]),
  ),
];

export const listPlans = (plans: PlanChoice[]): string[] => [
  `The input holds ${plans.length} plans. Choose one with --plan UID.`,
  ...columns([
    ['UID', 'Beams', 'Label', 'File'],
    ...plans.map(({ uid, beams, label, file }) => [uid, String(beams), label, file]),
  ]),
];
