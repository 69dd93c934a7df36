// From the options of `skiagram register` to its body and its views.
import { statSync } from 'node:fs';
import { collator } from '../core/collator.js';
import { refuseOption } from '../core/error.js';
import type { Progress } from '../core/progress.js';
import { add, scale, type Vec3 } from '../core/vec.js';
import { checkPose } from '../geometry/pose.js';
import { gridCenter } from '../geometry/views.js';
import { imageGeometry } from '../io/image/image-geometry.js';
import { loadImage } from '../io/image/load-image.js';
import type { XrayImage } from '../io/image/xray-image.js';
import { isMeshFile } from '../io/mesh/is-mesh-file.js';
import { loadMesh } from '../io/mesh/load-mesh.js';
import { meshBounds } from '../mesh/measure.js';
import type { Body } from '../projector/scene/body.js';
import type { PointPair, XrayView } from '../register/types.js';
import { removeTable } from '../volume/remove-table.js';
import type { Warning } from '../volume/volume.js';
import { UsageError, type Arguments } from './arguments.js';
import { pixelSizeOf } from './choose-views.js';
import { filesUnder, loadInputs, openFile, readJson, type Inputs } from './input.js';
import type { REGISTER } from './register-options.js';

export type RegisterArguments = Arguments<typeof REGISTER>;

export const readStart = (path: string): Promise<number[]> =>
  readJson(path, (json) => checkPose('The pose', (json as { pose?: unknown } | null)?.pose ?? json));

/** A folder's files are its frames, in the order of their names. */
export async function readXray(path: string): Promise<XrayImage> {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const paths = isFolder ? (await filesUnder(path)).sort(collator.compare) : [path];
  if (!paths.length) throw new Error(`${path} cannot be read: the folder has no files.`);
  return loadImage(await Promise.all(paths.map(openFile)));
}

export async function readBody(
  inputs: Inputs,
  args: RegisterArguments,
  onProgress: (progress: Progress) => void,
): Promise<{ body: Body; middle: Vec3; warnings: Warning[] }> {
  const [url] = inputs.urls;
  const file = inputs.paths.length === 1 ? await openFile(inputs.paths[0]) : undefined;
  if (file ? await isMeshFile(file) : url && /\.(stl|obj|ply)(\.gz)?$/i.test(url.pathname)) {
    const mesh = await loadMesh(file ?? url, { headers: args.header, onProgress });
    const { min, max } = meshBounds(mesh);
    return {
      body: { mesh, material: args.material ?? 'steel' },
      middle: scale(add(min, max), 0.5),
      warnings: mesh.warnings,
    };
  }
  if (args.material) throw new UsageError('--material is for a mesh.');
  let volume = await loadInputs(inputs, args, onProgress);
  if (!args.keepTable && volume.unit === 'hu') {
    onProgress({ stage: 'Removing the table' });
    volume = await removeTable(volume);
  }
  return { body: { volume }, middle: gridCenter(volume), warnings: volume.warnings };
}

/** Gives the view of image `index` in any frame. Only the first frame that is registered starts from the points. */
export async function readView(
  args: RegisterArguments,
  index: number,
  image: XrayImage,
  middle: Vec3,
): Promise<{ at(frame: number): XrayView; warnings: Warning[] }> {
  const { sourceToDetector, isocenter = middle, frame: first = 0 } = args;
  const { geometries, warnings } = await imageGeometry(image, {
    file: args.geometry && (await openFile(args.geometry[index])),
    view: args.view?.[index],
    pixelSize: pixelSizeOf(args),
    sourceToDetector,
    isocenter,
  });
  if (geometries.length > 1 && geometries.length !== image.frames.length) {
    refuseOption(`${image.name} has ${image.frames.length} frames, but its geometry has ${geometries.length} views.`);
  }
  const mask = args.mask && (await readXray(args.mask[index]));
  if (mask && (mask.width !== image.width || mask.height !== image.height))
    refuseOption(`${mask.name} must have the size of ${image.name}.`);
  const points = args.points && (await readJson(args.points[index], (json) => json as PointPair[]));
  return {
    at: (frame) => ({
      image,
      frame,
      geometry: geometries[frame] ?? geometries[0],
      mask: mask?.data,
      points: frame === first ? points : undefined,
    }),
    warnings: [
      ...image.warnings,
      ...warnings.map(({ code, message }) => ({ code, message: `${image.name}: ${message}` })),
    ],
  };
}
