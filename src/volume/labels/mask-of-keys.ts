import type { Volume } from '../volume.js';
import { checkLabels, type Labels, type StructureKey } from './labels.js';
import { structureMask } from './mask.js';
import { findStructures } from './match-names.js';

/** The part of `projectStructure` and `fillStructure` that loads when first needed. */
export function maskOfKeys(labels: Labels, keys: StructureKey[], field = 'structure'): Volume {
  checkLabels(labels);
  return structureMask(labels, findStructures(field, keys, labels));
}
