import type { Volume } from '../volume.js';
import type { Labels, StructureKey } from './labels.js';
import type { LabelNames } from './name-table.js';

export interface LabelSelection {
  /** Structures to take out, by number or by name. A `*` in a name stands for any text: `rib_*`. */
  hide?: StructureKey[];
  /** The only structures to keep. Everything else becomes empty. */
  isolate?: StructureKey[];
  /** The names of a label map's labels, by number, or the text of a table of them. */
  names?: LabelNames | string;
  /**
   * What takes the place of a hidden structure: `empty`, soft `tissue`, or a value in the volume's unit. By default,
   * `auto`, bone and other dense structures become tissue, so that they leave no dark trace, and the rest empty.
   */
  fill?: 'auto' | 'empty' | 'tissue' | number;
  signal?: AbortSignal;
}

/**
 * The volume with some structures hidden, or with only some left, on the same grid. `labels` is what `loadLabels` gave,
 * or a label map. It may lie on any grid: each voxel takes the labels that cover its centre in the world.
 */
export async function selectLabels(
  volume: Volume,
  labels: Labels | Volume,
  selection: LabelSelection,
): Promise<Volume> {
  // Copied first, since the caller may change it while the module loads.
  const copy = { ...selection };
  for (const list of ['hide', 'isolate'] as const) if (Array.isArray(copy[list])) copy[list] = [...copy[list]];
  return (await import('./apply-selection.js')).applySelection(volume, labels, copy);
}
