import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { startCastWorkers } from '../projector/cpu/pool.js';
import { PRESETS, resolveLook, type Look } from '../radiograph/look.js';
import { scanWarnings } from '../radiotherapy/scan-warnings.js';
import { applyClearing, findTable, withTableWarnings } from '../volume/remove-table.js';
import { exclusive, UsageError, type Arguments } from './arguments.js';
import { checkGeometryFiles, checkViewOptions, chooseViews } from './choose-views.js';
import { checkGifOptions, gifFiles } from './gif-files.js';
import { findInputs, loadInputs, openFile, readJson } from './input.js';
import type { RENDER } from './options.js';
import { loadPlanInputs } from './plan-input.js';
import { beamRenderer, chooseBeams, wantsBeams } from './render-beams.js';
import { EXACT, RADIOGRAPH, renderViews } from './render-views.js';
import { combineSteps, readScene } from './scene-input.js';
import { sharedSeries, shareOf } from './shard.js';
import { checkTargets, stageBeside } from './staging.js';
import { chooseStructures, findLabelInputs, hideAndIsolate } from './structures.js';
import { print, progressLine, warn } from './terminal.js';
import { writeMasks } from './write-masks.js';

type Args = Arguments<typeof RENDER>;

async function readLook(word?: string): Promise<Look> {
  if (word === undefined || Object.hasOwn(PRESETS, word)) return resolveLook(word);
  if (!existsSync(word))
    throw new UsageError(`--look needs one of ${Object.keys(PRESETS).join(', ')}, or a JSON file.`);
  return readJson(word, resolveLook);
}

function checkOutput(args: Args): { output: string; type: string } {
  const { output = '' } = args;
  const type = extname(output).toLowerCase();
  if (!RADIOGRAPH.includes(type) && !EXACT.has(type) && type !== '.gif') {
    throw new UsageError('render needs --output FILE, ending in .png, .dcm, .gif, .tif, .pfm or .raw.');
  }
  if (args.look && EXACT.has(type))
    throw new UsageError(`--look is for .png, .dcm and .gif: ${type} gets the exact integral.`);
  exclusive(args, ['keepTable'], ['removeTable']);
  checkGifOptions(args, type);
  return { output, type };
}

async function renderFiles(args: Args): Promise<void> {
  const { output, type } = checkOutput(args);
  checkViewOptions(args);
  const onProgress = progressLine(args.quiet);
  const look = await readLook(args.look);
  const geometryFiles = await Promise.all((args.geometry ?? []).map(openFile));
  await checkGeometryFiles(geometryFiles, args);
  const inputs = await findInputs(args.inputs);
  const scene = await readScene(args, onProgress);
  const labelInputs = await findLabelInputs(args, inputs, scene?.needsLabels);
  const staging = stageBeside(output);

  const plan = (await wantsBeams(args, inputs, type)) ? await loadPlanInputs(inputs, args, onProgress) : undefined;
  const beams = plan && chooseBeams(plan, args, type);
  if (beams && (scene || args.shard)) throw new UsageError("--scene, --poses and --shard are not for a plan's beams.");
  const draw = beams ? beamRenderer(plan, beams, args) : renderViews;
  let volume = await loadInputs(inputs, { ...args, series: args.series ?? plan?.series }, onProgress);
  const ownViews = beams?.map(({ view }) => view) ?? (await chooseViews(args, geometryFiles, volume));
  const { views, poses } = combineSteps(ownViews, scene, args);
  const share = shareOf(views.length, args.shard);
  const isGif = type === '.gif';
  const isNumbered = !beams && !isGif && (views.length > 1 || args.orbit !== undefined || args.poses !== undefined);
  const digits = Math.max(4, String(views.length - 1).length);
  const stem = output.slice(0, -type.length);
  const stems =
    beams?.map(({ suffix }) => stem + suffix) ??
    views.map((_, index) => (isNumbered ? `${stem}-${String(index).padStart(digits, '0')}` : stem));
  const images = stems.map((name) => name + extname(output));
  const sidecars = isNumbered || args.saveGeometry ? stems.map((name) => `${name}.json`) : [];
  // An input folder may hold the pictures of an earlier run, but only these types can be part of this scan.
  const scanTypes = /\.tiff?$/i.test(volume.description ?? '') ? /\.tiff?$/i : /\.(dcm|raw)$/i;
  const scanFiles = [
    ...inputs.paths.filter((path) => scanTypes.test(path)),
    ...((args.labels && labelInputs?.paths) ?? []),
  ];
  const lookFiles = args.look === undefined || Object.hasOwn(PRESETS, args.look) ? [] : [args.look];
  checkTargets(
    [...new Set(images), ...sidecars],
    [...scanFiles, ...lookFiles, ...(args.geometry ?? []), ...(scene?.paths ?? [])],
  );
  const gifs = isGif ? gifFiles(images, views, staging, args.fps) : undefined;
  if (!share.length) return warn(`This shard is empty: the whole run has ${views.length} of these images.`);

  const chosen = labelInputs && (await chooseStructures(args, labelInputs, volume, onProgress));
  const maskLines = chosen ? await writeMasks(chosen, views, stems, share, args, staging, onProgress) : [];
  if (args.removeTable || (!args.keepTable && !EXACT.has(type) && volume.unit === 'hu')) {
    onProgress({ stage: 'Removing the table' });
    const search = await findTable(volume);
    volume = await applyClearing(withTableWarnings(volume, search), search.clearing, { isInPlace: true });
  }
  if (chosen) volume = await hideAndIsolate(volume, chosen);
  for (const { code, message } of [
    ...volume.warnings,
    ...(plan ? [...plan.warnings, ...scanWarnings(plan, volume)] : []),
  ]) {
    if (code !== 'unopened-plan') warn(message);
    else if (!plan) warn(`${message} For its beams, give --beam all.`);
  }
  const report = (done: number): void => onProgress({ stage: 'Projecting', fraction: done / share.length });
  let empty = 0;
  const { method, oversampling } = args;
  const bodies = await scene?.bodiesWith(volume, chosen?.labels);
  const run = [views, poses, look, method, oversampling, bodies?.map(({ material }) => material)];
  const series = args.shard && type === '.dcm' ? sharedSeries(volume, run) : undefined;
  const varyNoise = args.varyNoise || !!args.poses;
  const options = {
    // A GIF's frames are the pictures of PNGs.
    type: isGif ? '.png' : type,
    encode: gifs?.encode,
    look,
    varyNoise,
    method,
    oversampling,
    report,
    bodies,
    poses,
    series,
    share: args.shard && share,
  };
  await draw(volume, views, options, (index, { bytes, isEmpty }) => {
    if (gifs) gifs.write(index, bytes);
    else staging.write(images[index], bytes);
    if (sidecars.length) staging.write(sidecars[index], `${JSON.stringify(views[index])}\n`);
    if (isEmpty) empty++;
  });
  staging.commit();
  if (empty) warn(`${views.length > 1 ? `${empty} of the images are` : 'The image is'} empty: no ray meets the scan.`);
  if (gifs) print(...gifs.lines);
  else for (const index of share) print(`${images[index]}  ${views[index].width} × ${views[index].height}`);
  print(...maskLines);
}

export function render(args: Args): Promise<void> {
  // They start while the scan is read.
  const workers = startCastWorkers();
  return renderFiles(args).finally(workers.release);
}
