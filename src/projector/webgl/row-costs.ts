import type { ImageSize } from '../../core/image.js';
import { IndexRay } from '../ray.js';
import type { RayPass } from './draw-rays.js';

/** What setting up a ray costs, in samples, when it misses the brick and when it does not. */
const MISS_COST = 3;
const HIT_COST = 12;
/** The cost of a pass is estimated from so many rays in each band of so many rows. */
const PROBES = 12;
const BAND = 16;
const GOLDEN = 0.618;

const ray = /* @__PURE__ */ new IndexRay();

function estimate({ rays, brick }: RayPass, { width, height }: ImageSize): number[] {
  ray.among(rays);
  return Array.from({ length: Math.ceil(height / BAND) + 1 }, (_, line) => {
    let samples = 0;
    // Staggered, or a thin brick could lie between the probes of every line.
    for (let k = (line * GOLDEN) % 1; k < PROBES; k++) {
      ray.aim((k * width) / PROBES, line * BAND);
      const inside = ray.clip(brick) ? Math.min(ray.leave, ray.to) - Math.max(ray.enter, ray.from) : 0;
      samples += inside > 0 ? inside + HIT_COST : MISS_COST;
    }
    return samples / PROBES;
  });
}

/** The samples that a pixel takes in each row, estimated when first asked. Rows beside the patient take next to none. */
export function rowCosts(pass: RayPass, size: ImageSize): (row: number) => number {
  let lines: number[] | undefined;
  return (row) => {
    lines ??= estimate(pass, size);
    const band = Math.floor(row / BAND);
    return Math.max(lines[band], lines[band + 1]);
  };
}
