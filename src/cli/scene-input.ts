// --scene and --poses: from their files to bodies, and to the poses of each image.
import { dirname, resolve } from 'node:path';
import type { Progress } from '../core/progress.js';
import { prefixError } from '../geometry/fields.js';
import type { Geometry } from '../geometry/geometry.js';
import { IDENTITY_POSE, type Pose } from '../geometry/pose.js';
import { loadMesh } from '../io/mesh/load-mesh.js';
import { ballMesh, screwMesh, wireMesh } from '../mesh/implants.js';
import type { Mesh } from '../mesh/mesh.js';
import { fillStructure } from '../projector/fill-structure.js';
import type { Body } from '../projector/scene/body.js';
import { checkSceneFile, checkSequence, type SavedBody } from '../projector/scene/scene-file.js';
import { cutStructure } from '../volume/labels/cut-structure.js';
import type { Labels } from '../volume/labels/labels.js';
import type { Volume } from '../volume/volume.js';
import { UsageError, type Arguments } from './arguments.js';
import { findInputs, loadInputs, openFile, readJson } from './input.js';
import type { RENDER } from './options.js';
import { warn } from './terminal.js';

type Args = Arguments<typeof RENDER>;

const MAX_IMAGES = 1_000_000;

export interface SceneInput {
  /** Every file that it was read from. */
  paths: string[];
  needsLabels: boolean;
  /** For each step, a pose for each of `bodiesWith`. Without --poses there is one step. */
  steps: Pose[][];
  /** The file's bodies, and last the scan if the file does not list it. */
  bodiesWith(scan: Volume, labels?: Labels): Promise<Body[]>;
}

/** Reads all that does not depend on the scan, so that a mistake shows before the scan is loaded. */
export async function readScene(args: Args, onProgress: (progress: Progress) => void): Promise<SceneInput | undefined> {
  if (args.paired && !args.poses) throw new UsageError('--paired needs --poses.');
  if (!args.scene && !args.poses) return undefined;
  const scan: SavedBody = { scan: true, pose: IDENTITY_POSE };
  const listed = args.scene ? (await readJson(args.scene, checkSceneFile)).bodies : [scan];
  const own = listed.map(({ pose }) => pose);
  const sequence = args.poses ? await readJson(args.poses, (json) => checkSequence(json, own)) : [own];
  const saved = listed.some((body) => 'scan' in body) ? listed : [...listed, scan];
  const steps = sequence.map((poses) => saved.map(({ pose }, k) => poses[k] ?? pose));
  const isMoved = (k: number): boolean => steps.some((poses) => poses[k].some((n, i) => n !== IDENTITY_POSE[i]));
  if ((args.masks || args.mask) && saved.some((body, k) => ('scan' in body || 'cut' in body) && isMoved(k))) {
    throw new UsageError('Masks do not follow poses, so they cannot be written when the scan or a part of it moves.');
  }

  const paths = [args.scene ?? [], args.poses ?? []].flat();
  const inBody = <T>(k: number, work: Promise<T>): Promise<T> =>
    work.catch((error: unknown) => Promise.reject(prefixError(`${args.scene}: bodies[${k}]`, error)));

  async function loadShape(body: SavedBody): Promise<Volume | Mesh | undefined> {
    if ('screw' in body) return screwMesh(body.screw);
    if ('wire' in body) return wireMesh(body.wire);
    if ('ball' in body) return ballMesh(body.ball);
    if (!('mesh' in body || 'volume' in body)) return undefined;
    const inputs = await findInputs([resolve(dirname(args.scene!), 'mesh' in body ? body.mesh : body.volume)]);
    paths.push(...inputs.paths);
    if ('volume' in body) return loadInputs(inputs, {}, onProgress);
    return loadMesh(await Promise.all(inputs.paths.map(openFile)), { unit: body.unit, space: body.space, onProgress });
  }

  // Bodies that name the same shape share it.
  const shapes = new Map<string, Volume | Mesh | undefined>();
  const keys = saved.map((body) => JSON.stringify({ ...body, name: undefined, material: undefined, pose: undefined }));
  for (const [k, body] of saved.entries()) {
    if (shapes.has(keys[k])) continue;
    const shape = await inBody(k, loadShape(body));
    for (const { message } of shape?.warnings ?? []) warn(message);
    shapes.set(keys[k], shape);
  }

  async function bodiesWith(volume: Volume, labels?: Labels): Promise<Body[]> {
    const bodies: Body[] = [];
    for (const [k, body] of saved.entries()) {
      const [shape, { material }] = [shapes.get(keys[k]), body];
      if (shape) bodies[k] = 'data' in shape ? { volume: shape, material } : { mesh: shape, material: material! };
      if ('fill' in body)
        bodies[k] = await inBody(k, fillStructure(labels!, { structures: body.fill, material: material! }));
      if ('cut' in body) {
        const cut = await inBody(k, cutStructure(volume, labels!, { structures: body.cut }));
        [bodies[k], volume] = [{ volume: cut.body }, cut.remainder];
      }
    }
    bodies[saved.findIndex((body) => 'scan' in body)] = { volume };
    return bodies;
  }

  return { paths, steps, needsLabels: saved.some((body) => 'cut' in body || 'fill' in body), bodiesWith };
}

/** The view and the poses of each image: every view at each step, or with --paired the first at the first, and so on. */
export function combineSteps(
  views: Geometry[],
  scene: SceneInput | undefined,
  { paired }: Args,
): { views: Geometry[]; poses?: Pose[][] } {
  if (!scene) return { views };
  const { steps } = scene;
  if (paired) {
    if (views.length === steps.length) return { views, poses: steps };
    throw new UsageError(`--paired needs as many views as steps of --poses, not ${views.length} and ${steps.length}.`);
  }
  if (views.length * steps.length > MAX_IMAGES) {
    throw new UsageError(`${views.length} views at each of ${steps.length} steps are too many. Is --paired missing?`);
  }
  return { views: steps.flatMap(() => views), poses: steps.flatMap((poses) => views.map(() => poses)) };
}
