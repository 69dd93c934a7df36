import { detailsOf, SkiagramError, type SeriesChoice } from '../core/error.js';
import { column, length, normalize, type Vec3 } from '../core/vec.js';
import { lettersOf } from '../geometry/edge-letters.js';
import { gridCenter } from '../geometry/views.js';
import type { Labels, Structure } from '../volume/labels/labels.js';
import type { Plan } from '../radiotherapy/plan.js';
import { scanWarnings } from '../radiotherapy/scan-warnings.js';
import type { Volume } from '../volume/volume.js';
import type { Arguments } from './arguments.js';
import { findInputs, loadInputs, type Inputs } from './input.js';
import type { INFO } from './options.js';
import { describePlan, listPlans, loadPlanInputs, planReport } from './plan-input.js';
import { loadLabelInputs } from './structures.js';
import { columns, print, progressLine, warn } from './terminal.js';

/** What `--json` prints. Scripts depend on its fields. */
interface Report extends Pick<Volume, 'dims' | 'indexToWorld' | 'unit' | 'levels' | 'patientPosition' | 'warnings'> {
  series: Partial<SeriesChoice>[];
  spacing: number[];
  /** For each axis of the index, the side of the patient that it runs toward. */
  orientation: string[];
  center: Vec3;
  /** Null if no value is finite. */
  range: [number, number] | null;
  /** With --labels. */
  structures?: Omit<Structure, 'runs'>[];
  landmarks?: Labels['landmarks'];
}

function rangeOf(data: Volume['data']): Report['range'] {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < data.length; i++) {
    const value = data[i];
    if (value < least && value > -Infinity) least = value;
    if (value > most && value < Infinity) most = value;
  }
  return least <= most ? [least, most] : null;
}

function reportOn(volume: Volume): Report {
  const { dims, indexToWorld, unit, levels, patientPosition, warnings, description, dicom } = volume;
  const axes = [0, 1, 2].map((axis) => column(indexToWorld, axis));
  return {
    series: [{ uid: dicom?.seriesUid, description, modality: dicom?.modality, slices: dims[2] }],
    dims,
    spacing: axes.map(length),
    orientation: axes.map(lettersOf),
    center: gridCenter(volume),
    indexToWorld,
    patientPosition,
    unit,
    levels,
    range: rangeOf(volume.data),
    warnings,
  };
}

const short = (values: number[], between: string): string =>
  values.map((value) => Number((Math.abs(value) < 1e-12 ? 0 : value).toPrecision(6))).join(between);

function describe(report: Report): string[] {
  const [{ uid, description, modality }] = report.series;
  const directions = [0, 1, 2].map((axis) => normalize(column(report.indexToWorld, axis)));
  const cosines = directions.map((direction) => `(${direction.map((value) => Number(value.toFixed(4))).join(', ')})`);
  return columns([
    ['Series', [modality, description, uid].filter(Boolean).join('  ')],
    ['Size', `${report.dims.join(' × ')} voxels`],
    ['Spacing', `${short(report.spacing, ' × ')} mm`],
    ['Orientation', `toward ${report.orientation.join(', ')}: ${cosines.join(' ')} in LPS`],
    ['Centre', `(${short(report.center, ', ')}) mm`],
    ...(report.patientPosition ? [['Position', report.patientPosition]] : []),
    ['Range', report.range ? `${short(report.range, ' to ')} ${report.unit === 'hu' ? 'HU' : '(relative)'}` : 'none'],
    ...(report.levels ? [['Levels', `air ${report.levels.air} and water ${report.levels.water} in the file`]] : []),
    ...(report.structures ?? []).map(({ id, name, voxels }) => [`Structure ${id}`, `${name} (${voxels} voxels)`]),
    ...(report.landmarks ?? []).map(({ label, position }) => ['Landmark', `${label} at (${short(position, ', ')}) mm`]),
    ...report.warnings.map(({ code, message }) => ['Warning', `${code}: ${message}`]),
  ]);
}

const list = (series: SeriesChoice[]): string[] => [
  `The input holds ${series.length} series. Choose one with --series UID.`,
  ...columns([
    ['UID', 'Modality', 'Slices', 'Description'],
    ...series.map(({ uid, modality, slices, description }) => [uid, modality, String(slices), description]),
  ]),
];

const asJson = (value: object): string[] => JSON.stringify(value, null, 2).split('\n');

type Args = Arguments<typeof INFO>;

/** One part of the answer, in both forms. */
interface Section {
  json: object;
  lines: string[];
}

const hasCode = (error: unknown, ...codes: string[]): error is SkiagramError =>
  error instanceof SkiagramError && codes.includes(error.code);

async function scanSection(args: Args, volume: Volume, plan?: Plan): Promise<Section> {
  const report = reportOn(volume);
  if (args.labels) {
    const labels = await loadLabelInputs(await findInputs(args.labels), volume, args.header, progressLine(args.quiet));
    report.structures = labels.structures.map(({ id, name, color, voxels }) => ({ id, name, color, voxels }));
    report.landmarks = labels.landmarks;
    report.warnings.push(...labels.warnings);
  }
  report.warnings = report.warnings.filter(({ code }) => code !== 'unopened-plan');
  if (plan) report.warnings.push(...scanWarnings(plan, volume));
  return { json: report, lines: describe(report) };
}

/** A plan that is refused does not stop the report on a scan beside it. */
async function planSection(
  args: Args,
  inputs: Inputs,
  hasScan: boolean,
): Promise<(Section & { plan?: Plan }) | undefined> {
  try {
    const plan = await loadPlanInputs(inputs, args, progressLine(args.quiet));
    return { json: { plan: planReport(plan) }, lines: describePlan(plan), plan };
  } catch (error) {
    if (args.plan || !(error instanceof SkiagramError)) throw error;
    if (error.plans) return { json: { plans: error.plans }, lines: listPlans(error.plans) };
    if (error.code === 'missing-file') return undefined;
    if (!hasScan) throw error;
    warn(error.message);
    return undefined;
  }
}

export async function info(args: Args): Promise<void> {
  const inputs = await findInputs(args.inputs);
  const scan = await loadInputs(inputs, args, progressLine(args.quiet)).catch((error: unknown) => {
    if (hasCode(error, 'not-a-volume') || (hasCode(error, 'ambiguous-series') && !args.series)) return error;
    throw error;
  });
  const isOpen = !(scan instanceof SkiagramError);
  // To look for a plan is to read the input again, so it takes a sign of one.
  const mayHavePlan = isOpen
    ? scan.warnings.some(({ code }) => code === 'unopened-plan')
    : !inputs.urls.length || detailsOf(scan).hasPlan;
  const ofPlan = args.plan || mayHavePlan ? await planSection(args, inputs, isOpen || Boolean(scan.series)) : undefined;
  if (!isOpen && !scan.series && !ofPlan) throw scan;
  const ofScan = isOpen
    ? await scanSection(args, scan, ofPlan?.plan)
    : scan.series && { json: { series: scan.series }, lines: list(scan.series) };
  print(
    ...(args.json
      ? asJson({ ...ofScan?.json, ...ofPlan?.json })
      : [ofScan, ofPlan].flatMap((part) => part?.lines ?? [])),
  );
}
