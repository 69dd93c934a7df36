// render's part for a radiotherapy plan: which beams to draw, and what goes into their files.
import { normalize } from 'node:path';
import type { Geometry } from '../geometry/geometry.js';
import { textOf } from '../io/bytes/source.js';
import { quote } from '../io/errors.js';
import { contentBytes } from '../io/geometry/content.js';
import { SNIFF_BYTES } from '../io/loader/sniff.js';
import { encodePng } from '../io/write/png.js';
import type { DisplayImage } from '../io/write/image.js';
import { beamFrames } from '../radiotherapy/beam-frames.js';
import { beamView } from '../radiotherapy/beam-view.js';
import { beamVolume } from '../radiotherapy/beam-volume.js';
import { beamStrokes, structureStroke, targetsOf } from '../radiotherapy/draw/beam-lines.js';
import { drawStrokes } from '../radiotherapy/draw/draw-strokes.js';
import type { Beam, Plan } from '../radiotherapy/plan.js';
import { encodeRtImage, newPlanSeries } from '../radiotherapy/write-rt-image.js';
import type { Volume } from '../volume/volume.js';
import { exclusive, flagOf, UsageError, type Arguments } from './arguments.js';
import { OWN_VIEW, pixelSizeOf } from './choose-views.js';
import { openFile, type Inputs } from './input.js';
import type { RENDER } from './options.js';
import { renderViews } from './render-views.js';

type Args = Arguments<typeof RENDER>;

const PLAN_OPTIONS: (keyof Args)[] = [
  'plan',
  'beam',
  'controlPoint',
  'outline',
  'leaves',
  'noOutlines',
  'range',
  'depth',
];
/** The storage classes of plans, ion plans among them. A file's own class comes before any that it refers to. */
const PLAN_CLASS = /^1\.2\.840\.10008\.5\.1\.4\.1\.1\.481\.[58]$/;

export interface BeamImage {
  beam: Beam;
  controlPoint: number;
  view: Geometry;
  /** For the end of the file's name. */
  suffix: string;
}

/** Whether to draw beams: an option asks for them, or a plan's own file is named. One that lies in a folder is not enough. */
export async function wantsBeams(args: Args, { paths }: Inputs, type: string): Promise<boolean> {
  exclusive(args, PLAN_OPTIONS, OWN_VIEW);
  exclusive(args, ['noOutlines'], ['outline', 'leaves']);
  const drawn = (['outline', 'leaves'] as const).find((name) => args[name]);
  if (drawn && type !== '.png' && type !== '.gif')
    throw new UsageError(`${flagOf(drawn)} is for .png and .gif: nothing is drawn into ${type}.`);
  for (const name of ['range', 'depth'] as const) {
    if (args[name] && args[name][0] >= args[name][1])
      throw new UsageError(`${flagOf(name)} needs the lower number first.`);
  }
  if (PLAN_OPTIONS.some((name) => args[name] !== undefined)) return true;
  if (OWN_VIEW.some((name) => args[name] !== undefined)) return false;
  for (const path of args.inputs.map(normalize).filter((word) => paths.includes(word))) {
    const head = textOf(await contentBytes(await openFile(path), SNIFF_BYTES));
    if (PLAN_CLASS.test(/1\.2\.840\.10008\.5\.1\.4\.[\d.]+/.exec(head)?.[0] ?? '')) return true;
  }
  return false;
}

export function chooseBeams({ beams }: Plan, args: Args, type: string): BeamImage[] {
  const numbers = args.beam?.includes('all') ? undefined : args.beam;
  const absent = numbers?.find((number) => !beams.some((beam) => beam.number === number));
  if (absent !== undefined) {
    throw new UsageError(
      `The plan has no beam ${absent}. Its beams are ${beams.map(({ number }) => number).join(', ')}.`,
    );
  }
  const { width, height, offset, controlPoint: wanted } = args;
  const isGif = type === '.gif';
  const isNumbered = wanted === 'all' && !isGif;
  const chosen = beams.filter(({ number }) => numbers?.includes(number) ?? true);
  return chosen.flatMap((beam) => {
    const count = beam.controlPoints.length;
    if (typeof wanted === 'number' && wanted >= count) {
      throw new UsageError(`--control-point must be from 0 to ${count - 1} in beam ${beam.number}.`);
    }
    const given = wanted === 'all' ? [...beam.controlPoints.keys()] : [wanted ?? 0];
    return (isGif && wanted === undefined ? beamFrames(beam) : given).map((controlPoint) => ({
      beam,
      controlPoint,
      view: beamView(beam, { controlPoint, width, height, offset, pixelSize: pixelSizeOf(args) }),
      suffix: `-beam-${beam.number}${isNumbered ? `-${String(controlPoint).padStart(4, '0')}` : ''}`,
    }));
  });
}

function chooseOutlines({ structures }: Plan, names?: string[]): Plan['structures'] {
  const named = names?.map((wanted) => {
    const roi = structures.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    if (roi) return roi;
    const known = structures.map(({ name }) => quote(name)).join(', ') || 'no structure set among its files';
    throw new UsageError(`--outline: there is no structure ${quote(wanted)}. The plan has ${known}.`);
  });
  return named ?? targetsOf(structures);
}

/** A `renderViews` for these images, which limits the volume and adds the outlines or the plan's tags. */
export function beamRenderer(plan: Plan, images: BeamImage[], args: Args): typeof renderViews {
  const outlined = chooseOutlines(plan, args.outline);
  const series = newPlanSeries(plan);
  function withOutlines(index: number, picture: DisplayImage): DisplayImage {
    const { beam, controlPoint, view } = images[index];
    if (args.noOutlines) return picture;
    const structures = outlined.map((roi) => structureStroke(plan.structures, roi, view));
    return drawStrokes(picture, [...beamStrokes(beam, view, { controlPoint, leaves: args.leaves }), ...structures]);
  }

  return async (volume: Volume, views, options, write) => {
    function encode(index: number, picture: DisplayImage): Uint8Array {
      const { beam, controlPoint, view } = images[index];
      if (options.type === '.dcm')
        return encodeRtImage(picture, view, plan, beam, { controlPoint, series, instance: index + 1 });
      const drawn = withOutlines(index, picture);
      return options.encode?.(index, drawn) ?? encodePng(drawn);
    }
    const { range, depth } = args;
    // A slab turns with the beam, so each image then has a volume of its own.
    const batches = depth ? views.map((view) => [view]) : [views];
    for (const [first, batch] of batches.entries()) {
      const { beam, controlPoint } = images[first];
      await renderViews(
        range || depth ? await beamVolume(volume, beam, { controlPoint, range, depth }) : volume,
        batch,
        {
          ...options,
          report: (done) => options.report(first + done),
          encode: (index, picture) => encode(first + index, picture),
        },
        (index, file) => write(first + index, file),
      );
    }
  };
}
