import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { length } from '../core/vec.js';
import { withErrorPrefix, type Vec2 } from '../geometry/fields.js';
import type { Geometry } from '../geometry/geometry.js';
import { encodeDicom, newSeries } from '../io/write/dicom.js';
import { encodePfm } from '../io/write/pfm.js';
import { encodePng } from '../io/write/png.js';
import { encodeRaw } from '../io/write/raw.js';
import { encodeTiff } from '../io/write/tiff.js';
import { decodeUnicode } from '../io/bytes/unicode.js';
import { contentBytes, parseGeometryJson } from '../io/geometry/content.js';
import { createRayCaster } from '../projector/create-projector.js';
import { PRESETS, resolveLook, type Look } from '../radiograph/look.js';
import { createStage, expose } from '../radiograph/stage.js';
import { removeTable } from '../volume/remove-table.js';
import type { Volume } from '../volume/volume.js';
import { exclusive, UsageError, type Arguments } from './arguments.js';
import { checkGeometryFiles, checkViewOptions, chooseViews } from './choose-views.js';
import { findInputs, loadInputs, openFile } from './input.js';
import type { RENDER } from './options.js';
import { checkTargets, stageBeside } from './staging.js';
import { print, progressLine, warn } from './terminal.js';

type Args = Arguments<typeof RENDER>;

const EXACT = new Map([
  ['.tif', encodeTiff],
  ['.tiff', encodeTiff],
  ['.pfm', encodePfm],
  ['.raw', encodeRaw],
]);
const RADIOGRAPH = ['.png', '.dcm'];

async function readLook(word?: string): Promise<Look> {
  if (word === undefined || Object.hasOwn(PRESETS, word)) return resolveLook(word);
  if (!existsSync(word))
    throw new UsageError(`--look needs one of ${Object.keys(PRESETS).join(', ')}, or a JSON file.`);
  const text = decodeUnicode(await contentBytes(await openFile(word)));
  return withErrorPrefix(word, () => resolveLook(parseGeometryJson(text)));
}

/** Gives each view's file in turn, and whether any of its rays met anything. */
async function* draw(
  volume: Volume,
  views: Geometry[],
  type: string,
  look: Look,
  { method, oversampling }: Args,
  report: (views: number) => void,
): AsyncIterable<{ bytes: Uint8Array; isEmpty: boolean }> {
  const caster = await createRayCaster(volume, { backend: 'cpu' });
  const stage = createStage('cpu');
  const series = newSeries(volume);
  const encodeExact = EXACT.get(type);
  try {
    for (const [index, view] of views.entries()) {
      const size = { width: view.width, height: view.height, pixelSize: [view.u, view.v].map(length) as Vec2 };
      const options = { method, oversampling, onProgress: (share: number) => report(index + share) };
      report(index);
      if (encodeExact) {
        const { data } = await caster.cast(view, options);
        yield { bytes: encodeExact({ ...size, data }), isEmpty: !data.some(Boolean) };
        continue;
      }
      const exposure = await expose(caster, view, options);
      const { grey, rgba } = await stage.render(exposure, look);
      const bytes =
        type === '.png'
          ? encodePng({ ...size, data: new Uint8Array(grey.length).map((_, i) => rgba[4 * i]) })
          : encodeDicom(
              { ...size, data: new Uint16Array(grey.length).map((_, i) => Math.round(65535 * grey[i])) },
              view,
              volume,
              { series, instance: index + 1 },
            );
      yield { bytes, isEmpty: !exposure.integrals.data.some(Boolean) };
    }
  } finally {
    stage.dispose();
    caster.dispose();
  }
}

function checkOutput(args: Args): { output: string; type: string } {
  const { output = '' } = args;
  const type = extname(output).toLowerCase();
  if (!RADIOGRAPH.includes(type) && !EXACT.has(type)) {
    throw new UsageError('render needs --output FILE, ending in .png, .dcm, .tif, .pfm or .raw.');
  }
  if (args.look && EXACT.has(type))
    throw new UsageError(`--look is for .png and .dcm: ${type} gets the exact integral.`);
  exclusive(args, ['keepTable'], ['removeTable']);
  return { output, type };
}

export async function render(args: Args): Promise<void> {
  const { output, type } = checkOutput(args);
  checkViewOptions(args);
  const onProgress = progressLine(args.quiet);
  const look = await readLook(args.look);
  const geometryFiles = await Promise.all((args.geometry ?? []).map(openFile));
  await checkGeometryFiles(geometryFiles, args);
  const inputs = await findInputs(args.inputs);
  const staging = stageBeside(output);

  let volume = await loadInputs(inputs, args, onProgress);
  const views = await chooseViews(args, geometryFiles, volume);
  const isNumbered = views.length > 1 || args.orbit !== undefined;
  const digits = Math.max(4, String(views.length - 1).length);
  const stem = output.slice(0, -type.length);
  const stems = views.map((_, index) => (isNumbered ? `${stem}-${String(index).padStart(digits, '0')}` : stem));
  const images = stems.map((name) => name + extname(output));
  const sidecars = isNumbered || args.saveGeometry ? stems.map((name) => `${name}.json`) : [];
  // An input folder may hold the pictures of an earlier run, but only these two types can be part of a scan.
  const scanFiles = inputs.paths.filter((path) => /\.(dcm|raw)$/i.test(path));
  const lookFiles = args.look === undefined || Object.hasOwn(PRESETS, args.look) ? [] : [args.look];
  checkTargets([...images, ...sidecars], [...scanFiles, ...lookFiles, ...(args.geometry ?? [])]);

  if (args.removeTable || (!args.keepTable && !EXACT.has(type) && volume.unit === 'hu')) {
    onProgress({ stage: 'Removing the table' });
    volume = await removeTable(volume);
  }
  for (const { message } of volume.warnings) warn(message);
  const report = (done: number): void => onProgress({ stage: 'Projecting', fraction: done / views.length });
  let [done, empty] = [0, 0];
  for await (const { bytes, isEmpty } of draw(volume, views, type, look, args, report)) {
    staging.write(images[done], bytes);
    if (sidecars.length) staging.write(sidecars[done], `${JSON.stringify(views[done])}\n`);
    if (isEmpty) empty++;
    done++;
  }
  staging.commit();
  if (empty) warn(`${views.length > 1 ? `${empty} of the images are` : 'The image is'} empty: no ray meets the scan.`);
  images.forEach((path, index) => print(`${path}  ${views[index].width} × ${views[index].height}`));
}
