// From render's options to the views that it draws.
import { isDeepStrictEqual } from 'node:util';
import type { Vec3 } from '../core/vec.js';
import { cArm } from '../geometry/c-arm.js';
import { coverViews } from '../geometry/cover-views.js';
import type { Vec2 } from '../geometry/fields.js';
import type { Geometry } from '../geometry/geometry.js';
import { linac, PATIENT_POSITIONS } from '../geometry/linac.js';
import { fitCArm, gridCenter, viewAngles } from '../geometry/views.js';
import { geometryFormat } from '../io/geometry/geometry-format.js';
import { PROBE_OFFSET, needsIsocenter } from '../io/geometry/needs-isocenter.js';
import { readGeometry, type ReadGeometryOptions } from '../io/geometry/read-geometry.js';
import type { Volume } from '../volume/volume.js';
import { exclusive, flagOf, UsageError, type Arguments } from './arguments.js';
import type { RENDER } from './options.js';
import { warn } from './terminal.js';

type Args = Arguments<typeof RENDER>;
type Name = keyof Args;

const C_ARM: Name[] = ['view', 'primary', 'secondary', 'roll', 'mirror', 'parallel'];
const LINAC: Name[] = ['gantry', 'collimator', 'couch', 'patientPosition'];
const FILE: Name[] = ['geometry', 'rtkY', 'rtkOrigin', 'patientOrientation'];
/** These place a view, where a plan's beam would place its own. */
export const OWN_VIEW: Name[] = [
  ...C_ARM,
  ...LINAC,
  ...FILE,
  'orbit',
  'isocenter',
  'sourceToIsocenter',
  'sourceToDetector',
];
/** These fill in what a geometry file lacks. */
const FALLBACKS: Name[] = ['isocenter', 'width', 'height', 'pixelSize', 'sourceToIsocenter', 'sourceToDetector'];

/** Refuses options that contradict each other, before the scan is read. */
export function checkViewOptions(args: Args): void {
  exclusive(args, C_ARM, LINAC, FILE);
  exclusive(args, FILE, ['orbit', 'arc', 'offset']);
  exclusive(args, LINAC, ['sourceToDetector']);
  if (args.arc !== undefined && !args.orbit) throw new UsageError('--arc needs --orbit.');
  if ((args.rtkY || args.rtkOrigin) && !args.geometry) throw new UsageError('The RTK options need --geometry.');
  if (args.patientOrientation && !args.geometry) throw new UsageError('--patient-orientation needs --geometry.');
}

export const pixelSizeOf = ({ pixelSize }: Pick<Args, 'pixelSize'>): Vec2 | undefined =>
  pixelSize && [pixelSize[0], pixelSize.at(-1)!];

function machineViews(args: Args, volume: Volume): Geometry[] {
  const { orbit = 1, arc = 360, isocenter = gridCenter(volume) } = args;
  const steps = Array.from({ length: orbit }, (_, step) => (step * arc) / orbit);
  const mirror = viewAngles(args.view ?? 'PA').mirror !== Boolean(args.mirror);
  const given = { ...args, isocenter, mirror, pixelSize: pixelSizeOf(args) };
  const arm = fitCArm(volume, given);
  if (LINAC.every((name) => args[name] === undefined)) {
    return coverViews(volume, given, (pixels) =>
      steps.map((step) => cArm({ ...arm, ...pixels, primary: arm.primary! + step })),
    );
  }
  const { gantry = 0, sourceToIsocenter = 1000 } = args;
  const patientPosition = args.patientPosition ?? PATIENT_POSITIONS.find((code) => code === volume.patientPosition);
  return coverViews(volume, given, (pixels) =>
    steps.map((step) => linac({ ...given, ...pixels, sourceToIsocenter, patientPosition, gantry: gantry + step })),
  );
}

function readViews(
  file: File,
  args: Args & Pick<ReadGeometryOptions, 'onWarning'>,
  volume?: Volume,
): Promise<Geometry[]> {
  const pixelSize = pixelSizeOf(args);
  return readGeometry(file, { ...args, volume, pixelSize, yAxis: args.rtkY, origin: args.rtkOrigin });
}

/** Refuses a bad geometry file before the scan is read. Anything will do for what the scan would fill in. */
export async function checkGeometryFiles(files: File[], args: Args): Promise<void> {
  for (const file of files) {
    const fitted: Partial<Args> = (await geometryFormat(file)) === 'rtk' ? { width: 1, height: 1, pixelSize: [1] } : {};
    await readViews(file, { isocenter: PROBE_OFFSET, ...fitted, ...args });
  }
}

/** Says what had to be assumed, and which options the files overrule: either could pass for a right image. */
async function fileViews(files: File[], args: Args, volume: Volume): Promise<Geometry[]> {
  // Once for each cause, since a run may have a file for every view.
  const warnings = new Map<string, string>();
  const note = (cause: string, message: string): unknown => warnings.has(cause) || warnings.set(cause, message);
  const unused = new Set([...FALLBACKS, ...FILE.slice(1)].filter((option) => args[option] !== undefined));
  const all: Geometry[][] = [];
  for (const file of files) {
    const { name } = file;
    const views = await readViews(
      file,
      { ...args, onWarning: ({ message }) => note(message, `${name}: ${message}`) },
      volume,
    );
    const format = await geometryFormat(file);
    if (format === 'plastimatch' && !(args.width && args.height)) {
      const size = `${views[0].width} × ${views[0].height}`;
      note(
        format,
        `${name} has no image size. ${size} is right if the image is centred; else give --width and --height.`,
      );
    }
    if (format === 'rtk' && !(args.width && args.height && args.pixelSize)) {
      note(
        format,
        `${name} has no detector size: what --width, --height and --pixel-size do not give is fitted to the volume.`,
      );
    }
    const readAbout = (isocenter: Vec3): Promise<Geometry[]> => readViews(file, { ...args, isocenter }, volume);
    if (!args.isocenter && (await needsIsocenter(views[0], gridCenter(volume), readAbout))) {
      note(
        'origin',
        `${name} does not say where its origin is in the scan. The volume's middle is taken; else give --isocenter.`,
      );
    }
    for (const option of unused) {
      const isUsed = format === 'rtk' || (format === 'plastimatch' && /width|height/.test(option));
      const without =
        isUsed || (await readViews(file, { ...args, [option]: undefined }, volume).catch(() => undefined));
      if (!isDeepStrictEqual(without, views)) unused.delete(option);
    }
    all.push(views);
  }
  for (const message of warnings.values()) warn(message);
  for (const option of unused) warn(`${flagOf(option)} has no effect on ${files[0].name}.`);
  return all.flat();
}

export async function chooseViews(args: Args, files: File[], volume: Volume): Promise<Geometry[]> {
  return files.length ? fileViews(files, args, volume) : machineViews(args, volume);
}
