// One image for each structure in each view, and a list that says which is which.
import { basename, extname } from 'node:path';
import type { Progress } from '../core/progress.js';
import { length } from '../core/vec.js';
import type { Vec2 } from '../geometry/fields.js';
import type { Geometry } from '../geometry/geometry.js';
import { encodePng } from '../io/write/png.js';
import { createProjector } from '../projector/create-projector.js';
import type { Structure } from '../volume/labels/labels.js';
import { structureMask } from '../volume/labels/mask.js';
import type { Arguments } from './arguments.js';
import type { RENDER } from './options.js';
import { EXACT } from './render-views.js';
import { checkTargets, type Staging } from './staging.js';
import type { ChosenStructures } from './structures.js';

const MAX_NAME_CHARACTERS = 40;
/** A ray that only grazes a voxel's edge is in it by rounding alone. */
const GRAZING_MM = 1e-4;

/** Only letters and digits of a name reach the disk, so it can be no path, markup or formula. The id keeps it unique. */
export function maskSuffix({ id, name }: Pick<Structure, 'id' | 'name'>): string {
  const words = name.normalize('NFC').match(/[\p{L}\p{N}]+/gu) ?? [];
  const safe = [...words.join('_')].slice(0, MAX_NAME_CHARACTERS).join('');
  return ['-mask', String(id).padStart(3, '0'), ...(safe ? [safe] : [])].join('-');
}

/**
 * `stems` are the views' paths without their ending. Only the views in `share` get masks, but the list names all. It
 * gives the lines to print.
 */
export async function writeMasks(
  { labels, masks, paths }: ChosenStructures,
  views: Geometry[],
  stems: string[],
  share: number[],
  { output = '', method, oversampling }: Arguments<typeof RENDER>,
  staging: Staging,
  onProgress: (progress: Progress) => void,
): Promise<string[]> {
  if (!masks.length) return [];
  const encodeExact = EXACT.get(extname(output).toLowerCase());
  const files = masks.map((structure) =>
    stems.map((stem) => stem + maskSuffix(structure) + (encodeExact ? extname(output) : '.png')),
  );
  const list = `${output.slice(0, -extname(output).length)}-masks.json`;
  checkTargets([...files.flat(), list], paths);
  // Interpolation would widen a silhouette by up to a voxel.
  const options = encodeExact ? { method, oversampling } : { method: 'dda' as const };
  for (const [at, structure] of masks.entries()) {
    const projector = await createProjector(structureMask(labels, [structure]), { backend: 'cpu' });
    try {
      for (const index of share) {
        const view = views[index];
        onProgress({ stage: 'Projecting masks', fraction: (at + index / views.length) / masks.length });
        const { width, height, data } = await projector.project(view, options);
        const size = { width, height, pixelSize: [view.u, view.v].map(length) as Vec2 };
        const silhouette = (): Uint8Array =>
          new Uint8Array(data.length).map((_, i) => (data[i] > GRAZING_MM ? 255 : 0));
        staging.write(
          files[at][index],
          encodeExact ? encodeExact({ ...size, data }) : encodePng({ ...size, data: silhouette() }),
        );
      }
    } finally {
      projector.dispose();
    }
  }
  const entries = masks.map(({ id, name, color, voxels }, at) => ({
    id,
    name,
    color,
    voxels,
    files: files[at].map((path) => basename(path)),
  }));
  staging.write(list, `${JSON.stringify(entries, null, 2)}\n`);
  return [`${list}  ${masks.length} ${masks.length > 1 ? 'structures' : 'structure'}`];
}
