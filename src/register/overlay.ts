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
export const EDGE_COLOR = [255, 140, 0];
const UNTRUSTED_COLOR = [255, 40, 40];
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

/** The same shape, with no side longer than `side`. */
export function sizeWithin({ width, height }: ImageSize, side: number): ImageSize {
  const factor = Math.min(1, side / Math.max(width, height));
  return { width: Math.ceil(width * factor), height: Math.ceil(height * factor) };
}

/** The X-ray's frame in fewer pixels. What a mask hides is NaN. */
export function shrunkXray(view: XrayView, size: ImageSize): GreyImage {
  const [{ camera, pixels, masks }] = checkViews([view]);
  return shrink(camera, size, (y, row) => {
    const start = y * camera.width;
    for (let x = 0; x < camera.width; x++) row[x] = pixels[start + x];
    for (const mask of masks) for (let x = 0; x < camera.width; x++) if (!mask[start + x]) row[x] = NaN;
  });
}

/** The X-ray in grey, between the values for black and for white, and over it any edges. */
export function paintXray(xray: GreyImage, [black, white]: number[], opacity?: Float32Array): RgbaImage {
  const data = new Uint8ClampedArray(4 * xray.data.length).fill(255);
  for (let i = 0; i < xray.data.length; i++) {
    const grey = clamp((255 * (xray.data[i] - black)) / (white - black), 0, 255) || 0;
    for (let channel = 0; channel < 3; channel++)
      data[4 * i + channel] = grey + (opacity?.[i] ?? 0) * (EDGE_COLOR[channel] - grey);
  }
  return { width: xray.width, height: xray.height, data };
}

/** Draws a red cross from corner to corner. A picture has no other way to say that its pose is not trusted. */
export function crossOut({ width, height, data }: RgbaImage): void {
  const reach = Math.max(0.01, 1.5 / Math.min(width, height));
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const [across, down] = [Math.abs((x + 0.5) / width - 0.5), Math.abs((y + 0.5) / height - 0.5)];
      if (Math.abs(across - down) < reach) data.set(UNTRUSTED_COLOR, at);
    }
  }
}

/**
 * The X-ray in grey, no larger than 1024 pixels a side, with the edges of the body in its pose. The frames of a video
 * all take their black and white from one `reference`.
 */
export async function drawOverlay(body: PosedBody, view: XrayView, reference = view): Promise<RgbaImage> {
  const [{ camera: whole }] = checkViews([view]);
  const camera = resized(whole, sizeWithin(whole, MAX_SIDE));
  const xray = shrunkXray(view, camera);
  const center = transformPoint(body.pose, principalAxes(copiesOf(body.caster).points).center);
  const pixelMm = length(camera.u) * Math.max(0.01, onDetector(camera, center)[2]);
  const levels = greyLevels((reference === view ? xray : shrunkXray(reference, camera)).data);
  return paintXray(xray, levels, edgeOpacity(await smallDrr(body, camera, pixelMm)));
}
