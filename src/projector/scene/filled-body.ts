import { refuseOption } from '../../core/error.js';
import type { Labels, StructureKey } from '../../volume/labels/labels.js';
import { maskOfKeys } from '../../volume/labels/mask-of-keys.js';
import type { Body } from './body.js';
import { checkMaterial } from './materials.js';

/** The part of `fillStructure` that loads when first needed. */
export function filledBody(labels: Labels, keys: StructureKey[], unchecked: unknown): Body {
  const material = checkMaterial('material', unchecked);
  const volume = maskOfKeys(labels, keys, 'structures');
  if (!volume.data.includes(1)) refuseOption('structures holds no voxel of this scan.');
  return { volume, material };
}
