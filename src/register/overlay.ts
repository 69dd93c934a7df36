// A body's DRR as coloured edges over an X-ray. Where the pose is right, they lie on the X-ray's own edges.
import type { ImageSize } from '../core/image.js';
import { clamp } from '../core/math.js';
import { length, transformPoint } from '../core/vec.js';
import type { PosedBody } from '../projector/scene/cast-body.js';
import { onDetector, resized } from './camera.js';
import { checkViews } from './check-views.js';
import { copiesOf } from './copies.js';
import { boxSums, gradientOf, shrink, type GreyImage } from './filters.js';
import { principalAxes } from './shape.js';
import { smallDrr } from './small-drr.js';
import type { XrayView } from './types.js';

export interface RgbaImage extends ImageSize {
  data: Uint8ClampedArray;
}

const MAX_SIDE = 1024;
export const EDGE_COLOUR = [255, 140, 0];
/** An edge begins to show at this quantile of the gradient's size, and is opaque at the second. */
const EDGE_QUANTILES = [0.6, 0.9];
const GREY_QUANTILES = [0.005, 0.995];
const SAMPLES = 2 ** 16;

function quantiles(values: Float32Array, shares: number[]): number[] {
  const every = Math.ceil(values.length / SAMPLES) | 1;
  const sorted = values.filter((value, i) => i % every === 0 && !Number.isNaN(value)).sort();
  return shares.map((share) => sorted[Math.floor(share * (sorted.length - 1))] ?? 0);
}

/** The values that are shown as black and as white. */
export const greyLevels = (values: Float32Array): number[] => quantiles(values, GREY_QUANTILES);

/** How opaque each pixel of a DRR's edges is, from 0 to 1. They are thin: only the ridge of the gradient is kept. */
export function edgeOpacity(drr: GreyImage): Float32Array {
  const { x, y } = gradientOf({ ...drr, data: boxSums(drr.data, drr, 1) });
  const sizes = x.map((value, i) => Math.sqrt(value * value + y[i] * y[i]));
  const ridges = sizes.map((size, i) => {
    const step = Math.round(x[i] / size) + Math.round(y[i] / size) * drr.width;
    return drr.data[i] > 0 && size >= sizes[i - step] && size >= sizes[i + step] ? size : NaN;
  });
  const [faint, strong] = quantiles(
    sizes.map((size, i) => (drr.data[i] > 0 ? size : NaN)),
    EDGE_QUANTILES,
  );
  return ridges.map((size) => clamp((size - faint) / (strong - faint), 0, 1) || 0);
}

/** The X-ray in grey, no larger than 1024 pixels a side, with the edges of the body in its pose. */
export async function drawOverlay(body: PosedBody, view: XrayView): Promise<RgbaImage> {
  const [{ camera: whole, pixels, masks }] = checkViews([view]);
  const factor = Math.min(1, MAX_SIDE / Math.max(whole.width, whole.height));
  const [width, height] = [whole.width, whole.height].map((side) => Math.ceil(side * factor));
  const camera = resized(whole, { width, height });
  const xray = shrink(whole, camera, (y, row) => {
    for (let x = 0, at = y * whole.width; x < whole.width; x++, at++)
      row[x] = masks.every((mask) => mask[at]) ? pixels[at] : NaN;
  });
  const center = transformPoint(body.pose, principalAxes(copiesOf(body.caster).points).center);
  const pixelMm = length(camera.u) * Math.max(0.01, onDetector(camera, center)[2]);
  const opacity = edgeOpacity(await smallDrr(body, camera, pixelMm));
  const [black, white] = greyLevels(xray.data);
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  for (let i = 0; i < opacity.length; i++) {
    const grey = clamp((255 * (xray.data[i] - black)) / (white - black), 0, 255) || 0;
    for (let channel = 0; channel < 3; channel++)
      data[4 * i + channel] = grey + opacity[i] * (EDGE_COLOUR[channel] - grey);
  }
  return { width, height, data };
}
