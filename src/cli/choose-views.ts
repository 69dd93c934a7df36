// From render's options to the views that it draws.
import { isDeepStrictEqual } from 'node:util';
import { cArm } from '../geometry/c-arm.js';
import { coverViews } from '../geometry/cover-views.js';
import type { Vec2 } from '../geometry/fields.js';
import type { Geometry } from '../geometry/geometry.js';
import { linac, PATIENT_POSITIONS } from '../geometry/linac.js';
import { fitCArm, gridCenter, viewAngles } from '../geometry/views.js';
import { geometryFormat } from '../io/xray/geometry-format.js';
import { readGeometry } from '../io/xray/read-geometry.js';
import type { Volume } from '../volume/volume.js';
import { exclusive, flagOf, UsageError, type Arguments } from './arguments.js';
import type { RENDER } from './options.js';
import { warn } from './terminal.js';

type Args = Arguments<typeof RENDER>;
type Name = keyof Args;

const C_ARM: Name[] = ['view', 'primary', 'secondary', 'roll', 'mirror', 'parallel'];
const LINAC: Name[] = ['gantry', 'collimator', 'couch', 'patientPosition'];
const FILE: Name[] = ['geometry', 'rtkY', 'rtkOrigin'];
/** These fill in what a geometry file lacks. */
const FALLBACKS: Name[] = ['isocenter', 'width', 'height', 'pixelSize', 'sourceToIsocenter', 'sourceToDetector'];

/** Refuses options that contradict each other, before the scan is read. */
export function checkViewOptions(args: Args): void {
  exclusive(args, C_ARM, LINAC, FILE);
  exclusive(args, FILE, ['orbit', 'arc', 'offset']);
  exclusive(args, LINAC, ['sourceToDetector']);
  if (args.arc !== undefined && !args.orbit) throw new UsageError('--arc needs --orbit.');
  if ((args.rtkY || args.rtkOrigin) && !args.geometry) throw new UsageError('The RTK options need --geometry.');
}

const pixelSizeOf = ({ pixelSize }: Args): Vec2 | undefined => pixelSize && [pixelSize[0], pixelSize.at(-1)!];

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

async function readViews(files: File[], args: Args, volume: Volume): Promise<Geometry[]> {
  const options = { ...args, volume, pixelSize: pixelSizeOf(args), yAxis: args.rtkY, origin: args.rtkOrigin };
  return (await Promise.all(files.map((file) => readGeometry(file, options)))).flat();
}

/** Says what had to be assumed, and which options the files overrule: either could pass for a right image. */
async function fileViews(files: File[], args: Args, volume: Volume): Promise<Geometry[]> {
  const views = await readViews(files, args, volume);
  const [{ name }] = files;
  const format = await geometryFormat(files[0]);
  if (format === 'plastimatch' && !(args.width && args.height)) {
    const size = `${views[0].width} × ${views[0].height}`;
    warn(`${name} has no image size. ${size} is right if the image is centred; else give --width and --height.`);
  }
  if (format === 'rtk' && !(args.width && args.height && args.pixelSize)) {
    warn(`${name} has no detector size: what --width, --height and --pixel-size do not give is fitted to the volume.`);
  }
  for (const option of format === 'rtk' ? [] : [...FALLBACKS, ...FILE.slice(1)]) {
    if (args[option] === undefined || (format === 'plastimatch' && /width|height/.test(option))) continue;
    const without = await readViews(files, { ...args, [option]: undefined }, volume).catch(() => undefined);
    if (isDeepStrictEqual(without, views)) warn(`${flagOf(option)} has no effect on ${name}.`);
  }
  return views;
}

export async function chooseViews(args: Args, files: File[], volume: Volume): Promise<Geometry[]> {
  return files.length ? fileViews(files, args, volume) : machineViews(args, volume);
}
