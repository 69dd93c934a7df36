import type { Labels, StructureKey } from '../volume/labels/labels.js';
import type { Body } from './scene/body.js';
import type { Material } from './scene/materials.js';

export interface FillOptions {
  /** What to fill, by number or by name. A `*` in a name stands for any text. */
  structures: StructureKey[];
  material: Material;
}

/** A body in the shape of labelled structures. Of iodine, and beside the CT, it makes an angiogram. */
export async function fillStructure(labels: Labels, options: FillOptions): Promise<Body> {
  const [keys, material] = [[options?.structures ?? []].flat(), options?.material];
  return (await import('./scene/filled-body.js')).filledBody(labels, keys, material);
}
