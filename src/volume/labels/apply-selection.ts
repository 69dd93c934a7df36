import { refuseOption } from '../../core/error.js';
import { emptyValue, type Volume } from '../volume.js';
import { checkVolume, copyVoxels } from '../voxels.js';
import { hideStructures } from './hide.js';
import { labelsFromMap } from './label-map.js';
import { checkLabels, isLabels, type Labels, type Structure, type StructureKey } from './labels.js';
import { structureMask } from './mask.js';
import { matchRows, overlaps } from './match-grids.js';
import { findStructures, resolveLabels } from './match-names.js';
import { parseLabelNames } from './name-table.js';
import type { LabelSelection } from './select-labels.js';

async function emptyAllBut(volume: Volume, labels: Labels, kept: Structure[], signal?: AbortSignal): Promise<void> {
  const { data } = volume;
  const empty = emptyValue(volume.unit);
  const mask = structureMask(labels, kept);
  let done = 0;
  await matchRows(volume, mask, signal, (start, under) => {
    data.fill(empty, done, start);
    for (let x = 0; x < under.length; x++) if (under[x] < 0 || !mask.data[under[x]]) data[start + x] = empty;
    done = start + under.length;
  });
  data.fill(empty, done);
}

/** The work of `selectLabels`. */
export async function applySelection(
  volume: Volume,
  given: Labels | Volume,
  selection: LabelSelection,
): Promise<Volume> {
  checkVolume('volume', volume);
  if (isLabels(given)) checkLabels(given);
  else checkVolume('labels', given);
  const { hide, isolate, fill = 'auto', signal } = selection;
  if (!hide && !isolate) refuseOption('The selection needs hide or isolate.');
  if (!Number.isFinite(fill) && !['auto', 'empty', 'tissue'].includes(fill as string)) {
    refuseOption("fill must be 'auto', 'empty', 'tissue' or a number.");
  }
  const names = typeof selection.names === 'string' ? parseLabelNames(selection.names) : selection.names;
  if (!overlaps(volume, given)) refuseOption('The label map lies wholly outside the volume. Is it of another scan?');

  const labels = isLabels(given) ? given : await labelsFromMap(given, { signal });
  const find = (option: string, keys: StructureKey[]): Structure[] =>
    findStructures(option, isLabels(given) && !names ? keys : [...resolveLabels(option, keys, names)], labels);
  const hidden = find('hide', hide ?? []);
  const kept = isolate && find('isolate', isolate).filter((structure) => !hidden.includes(structure));

  const empty = emptyValue(volume.unit);
  const value = typeof fill === 'number' ? fill : empty;
  const result = { ...volume, data: await copyVoxels(volume.data, [empty, value], signal) };
  if (hidden.length) await hideStructures(result, labels, hidden, value, selection);
  if (kept) await emptyAllBut(result, labels, kept, signal);
  return result;
}
