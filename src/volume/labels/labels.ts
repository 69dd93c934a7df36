import { refuseOption } from '../../core/error.js';
import type { Vec3 } from '../../core/vec.js';
import type { Warning } from '../volume.js';
import { defaultColor } from './color.js';
import { countVoxels } from './runs.js';

/** One labelled part of a scan. It may share voxels with others. */
export interface Structure {
  /** Its own among the labels: the file's label value or number, unless another structure has that too. */
  id: number;
  /** It comes from a file: show it as text. */
  name: string;
  /** `#rrggbb`. */
  color: string;
  /** How many voxels it has. None if the file names it, but it is not in this scan. */
  voxels: number;
  /** Its voxels, as pairs of indices into the volume's `data`: a run's first, and one past its last. In order; no run leaves its row. */
  runs: Uint32Array;
}

/** A segmentation on a volume's grid. It is plain data, so it can be sent to a worker or stored. */
export interface Labels {
  dims: Vec3;
  indexToWorld: number[];
  /** In the order of their ids. */
  structures: Structure[];
  /** The points of a structure set, in LPS millimetres, as the element's `landmarks` takes them. */
  landmarks: { position: Vec3; label: string; color: string }[];
  warnings: Warning[];
}

/** A structure's id, its name, or a pattern of names in which `*` stands for any text. */
export type StructureKey = number | string;

export function createStructure(id: number, runs: Uint32Array, name?: string, color?: string): Structure {
  return { id, name: name || `Label ${id}`, color: color ?? defaultColor(id), voxels: countVoxels(runs), runs };
}

export const isLabels = (value: unknown): value is Labels => Array.isArray((value as Labels | undefined)?.structures);

export function checkLabels(labels: Labels): void {
  const hasRuns = isLabels(labels) && labels.structures.every((structure) => ArrayBuffer.isView(structure?.runs));
  if (!hasRuns || labels.dims?.length !== 3 || labels.indexToWorld?.length !== 16) {
    refuseOption('labels must be what loadLabels gave.');
  }
}
