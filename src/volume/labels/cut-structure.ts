import { refuseOption, SkiagramError, withDetails } from '../../core/error.js';
import type { Volume } from '../volume.js';
import type { Labels, StructureKey } from './labels.js';
import { selectLabels, type LabelSelection } from './select-labels.js';

export interface CutOptions extends Pick<LabelSelection, 'names' | 'signal'> {
  /** What to cut out as one body, by number or by name. A `*` in a name stands for any text: `rib_*`. */
  structures: StructureKey[];
}

/**
 * Cuts a bone, or anything else that is denser than soft tissue, out of a volume as a body of its own. Bodies add up,
 * so `body` holds only the density above soft tissue's, and `remainder` all the rest: unmoved, they are the volume.
 */
export async function cutStructure(
  volume: Volume,
  labels: Labels | Volume,
  options: CutOptions,
): Promise<{ body: Volume; remainder: Volume }> {
  const { structures, names, signal } = options ?? {};
  if (!Array.isArray(structures) || !structures.length)
    refuseOption('structures must list at least one number or name.');
  const remainder = await selectLabels(volume, labels, { hide: structures, fill: 'tissue', names, signal });
  const body = await (await import('./excess.js')).excessOver(volume, remainder, signal);
  if (body) return { body, remainder };
  const error = new SkiagramError('invalid-option', 'structures holds nothing that is denser than soft tissue.');
  throw withDetails(error, { isSoftTissue: true });
}
