import { pass, type GraphImage, type Pass } from './passes.js';

/** A blur with less variance than this, in pixels², changes nothing that can be seen. */
const LEAST_VARIANCE = 0.01;
/** An image is halved while this much of the blur, in its new pixels, would remain. */
const LEAST_SIGMA = 1.5;
const MAX_RADIUS = 64;

/** Half the size. With `capping`, values are first capped at `cap` widths above the window. */
export function reduce(image: GraphImage, capping?: { window: Pass; cap: number }): Pass {
  const shape = { width: Math.ceil(image.width / 2), height: Math.ceil(image.height / 2) };
  return pass(
    'reduce',
    `${image.name}/2`,
    { image, ...(capping && { window: capping.window }) },
    { cap: capping?.cap ?? 0 },
    shape,
  );
}

/** The q for which weights q^(i²) have this variance. A sampled Gaussian narrower than a pixel has too little. */
function falloffFor(variance: number, radius: number): number {
  let [low, high] = [0, 1];
  for (let step = 0; step < 24; step++) {
    const falloff = (low + high) / 2;
    let [sum, moment] = [1, 0];
    for (let i = 1; i <= radius; i++) {
      sum += 2 * falloff ** (i * i);
      moment += 2 * i * i * falloff ** (i * i);
    }
    if (moment < variance * sum) low = falloff;
    else high = falloff;
  }
  return low;
}

/** A Gaussian blur, with σ in pixels across and down. A wide one is made on a smaller image, of `scale` times the size. */
export function gaussianBlur(source: Pass, sigmas: number[]): { image: Pass; scale: number } {
  let [image, scale] = [source, 1];
  while ((Math.min(...sigmas) * scale) / 2 >= LEAST_SIGMA && image.width * image.height > 1) {
    [image, scale] = [reduce(image), scale / 2];
  }
  // The variance that halving has added, and that interpolating back will add.
  const spent = scale < 1 ? (1 - scale ** 2) / 4 + 1 / 6 : 0;
  sigmas.forEach((sigma, axis) => {
    const variance = (sigma * scale) ** 2 - spent;
    if (variance < LEAST_VARIANCE) return;
    const radius = Math.min(Math.ceil(3 * Math.sqrt(variance)), MAX_RADIUS);
    const uniforms = { along: [1 - axis, axis], radius, falloff: falloffFor(variance, radius) };
    image = pass('blur', `${source.name} blur ${axis}`, { image }, uniforms);
  });
  return { image, scale };
}
