import { motionOf } from '../geometry/motion.js';
import { encodeGifFrame } from '../io/write/gif.js';
import { encodePng } from '../io/write/png.js';
import { createProjector } from '../projector/create-projector.js';
import { crossOut, drawOverlay } from '../register/overlay.js';
import { overlayNames, toCsv, toPoseJson, toPoseTfm } from '../register/pose-files.js';
import { bodiesOf } from '../register/register.js';
import { track } from '../register/track.js';
import { flagOf, UsageError } from './arguments.js';
import { findInputs } from './input.js';
import { DEFAULT_FPS } from './options.js';
import { readBody, readStart, readView, readXray, type RegisterArguments } from './register-inputs.js';
import { checkTargets, stageBeside } from './staging.js';
import { print, progressLine, warn } from './terminal.js';

/** The files are written, but a pose in them is not to be believed. */
const UNTRUSTED = 3;
const PER_IMAGE = ['geometry', 'view', 'mask', 'points'] as const;

function checkArguments(args: RegisterArguments): { output: string; paths: string[] } {
  const { output = '', image: paths } = args;
  if (!paths) throw new UsageError('register needs --image FILE.');
  if (!/\.json$/i.test(output)) throw new UsageError('register needs --output FILE, ending in .json.');
  if (args.gif && !args.track) throw new UsageError('--gif needs --track.');
  if (args.fps && !args.gif) throw new UsageError('--fps needs --gif.');
  for (const name of PER_IMAGE) {
    if (args[name] && args[name].length !== paths.length)
      throw new UsageError(`Give ${flagOf(name)} once for each --image, or not at all.`);
  }
  return { output, paths };
}

const triple = (values: number[]): string => values.map((value) => value.toFixed(2)).join(', ');

export async function registerCommand(args: RegisterArguments): Promise<void> {
  const { output, paths } = checkArguments(args);
  const onProgress = progressLine(args.quiet);
  const stem = output.slice(0, -'.json'.length);
  const overlays = overlayNames(stem, paths.length);
  const gifs = args.gif ? overlays.map((path) => path.replace(/png$/, 'gif')) : [];
  const targets = [output, `${stem}.tfm`, ...(args.track ? [`${stem}.csv`] : []), ...overlays, ...gifs];
  const start = args.start === undefined ? undefined : await readStart(args.start);
  const images = await Promise.all(paths.map(readXray));
  const [first, count] = [args.frame ?? 0, images[0].frames.length];
  if (args.track && images.some(({ frames }) => frames.length !== count)) {
    throw new Error(
      `The images cannot be tracked together: they have ${images.map(({ frames }) => frames.length).join(' and ')} frames.`,
    );
  }
  // A geometry that is missing or damaged is refused before the scan is read.
  await Promise.all(images.map((image, index) => readView(args, index, image, [0, 0, 0])));
  const inputs = await findInputs(args.inputs);
  checkTargets(targets, [...paths, ...(args.geometry ?? []), ...(args.mask ?? []), ...(args.points ?? [])]);
  const staging = stageBeside(output);

  const { body, middle, warnings } = await readBody(inputs, args, onProgress);
  const views = await Promise.all(images.map((image, index) => readView(args, index, image, middle)));
  const assumed = [...warnings, ...views.flatMap((view) => view.warnings)];
  for (const { message } of assumed) warn(message);
  const frames = Array.from({ length: args.track ? Math.max(1, count - first) : 1 }, (_, k) => first + k);
  const sequence = frames.map((frame) => views.map((view) => view.at(frame)));
  const projector = await createProjector({ bodies: [body] });
  try {
    const results = await track(projector, sequence, {
      start,
      onProgress: ({ stage, fraction, frame }) =>
        onProgress(args.track ? { stage: 'Tracking', fraction: frame / frames.length } : { stage, fraction }),
    });
    const [result] = results;
    staging.write(output, toPoseJson(result, middle, assumed, sequence[0]));
    staging.write(`${stem}.tfm`, toPoseTfm(result.pose, result.trusted));
    if (args.track) staging.write(`${stem}.csv`, toCsv(results, first));
    const [posed] = bodiesOf(projector, [result.pose]);
    for (const [index, path] of overlays.entries()) {
      const overlay = await drawOverlay(posed, sequence[0][index]);
      if (!result.trusted) crossOut(overlay);
      staging.write(path, encodePng(overlay));
    }
    const timing = { frameCount: results.length, frameRate: args.fps ?? DEFAULT_FPS };
    for (const [index, path] of gifs.entries()) {
      for (const [k, { pose, trusted }] of results.entries()) {
        onProgress({ stage: 'Drawing the GIF', fraction: (index + k / results.length) / gifs.length });
        const overlay = await drawOverlay(bodiesOf(projector, [pose])[0], sequence[k][index], sequence[0][index]);
        if (!trusted) crossOut(overlay);
        staging.append(path, encodeGifFrame(overlay, k, timing));
      }
    }
    staging.commit();

    for (const { message } of result.warnings) warn(message);
    const doubted = frames.filter((_, k) => !results[k].trusted);
    if (args.track && doubted.length) warn(`These frames are not trusted: ${doubted.join(', ')}.`);
    print(`${result.trusted ? 'Trusted' : 'Not trusted'}, with a score of ${result.score.toFixed(2)}.`);
    const motion = motionOf(result.pose, middle);
    print(
      `Shifted by ${triple(motion.translation)} mm, and turned by ${triple(motion.rotation)}° about x, y and z.`,
      ...targets,
    );
    if (doubted.length) process.exitCode = UNTRUSTED;
  } finally {
    projector.dispose();
  }
}
