// The automatic window on the GPU: a chain of small draws of one shader, so that no frame waits for a readback.
import type { Uniforms } from '../../gl/device.js';
import type { GpuImage } from '../../gl/target.js';
import { METER_SIZE, QUANTILES } from '../graph/auto-window.js';
import type { Pass, PassUniforms } from '../graph/passes.js';

/** In the order of the constants in meter.frag.glsl. */
const STEPS = ['sums', 'sample', 'maxima', 'histogram', 'mean', 'weigh', 'cap', 'scale', 'window'] as const;
/** As in quantiles.glsl. */
const [BINS, BANDS] = [64, 8];

/** One draw of the shader. */
export interface MeterDraw {
  output: GpuImage;
  uniforms: Uniforms;
}

/** The draws of a `meter` or a `window` pass. `scratch` gives an image of four channels by its name. */
export function meterDraws(
  { kind, uniforms }: Pass,
  inputs: Record<string, GpuImage>,
  output: GpuImage,
  scratch: (name: string, width: number, height: number) => GpuImage,
): MeterDraw[] {
  const draws: MeterDraw[] = [];
  /** Every sampler gets a texture, or one could still be bound to the image that is drawn. */
  function draw(step: (typeof STEPS)[number], to: GpuImage, from: Record<string, GpuImage>, more = {}): GpuImage {
    const { image, other = image, totals = image } = from;
    const textures = { image: image.target.texture, other: other.target.texture, totals: totals.target.texture };
    draws.push({ output: to, uniforms: { stage: STEPS.indexOf(step), ...textures, ...more } });
    return to;
  }
  /** Of one channel of `image`, with the weights in `other`. */
  function histogram(image: GpuImage, other: GpuImage, channel: number[]): GpuImage {
    const totals = draw('maxima', scratch('rows', 1, METER_SIZE), { image, other }, { channel });
    return draw('histogram', scratch('histogram', BINS, BANDS), { image, other, totals }, { channel });
  }
  const mean = (rays: GpuImage, channel: number[], range: readonly number[]): GpuImage =>
    draw('mean', scratch('mean', 1, 1), { image: histogram(rays, rays, channel) }, { ranges: [...range, ...range] });
  const [first, second] = [
    [1, 0],
    [0, 1],
  ];

  if (kind === 'window') {
    const ranges = [...QUANTILES.thin, ...QUANTILES.thick];
    draw('window', output, { image: histogram(inputs.image, inputs.metered, first) }, { ranges, ...uniforms });
    return draws;
  }
  const { image, scout: other } = inputs;
  const { isRelative } = uniforms as PassUniforms['meter'];
  const [even, odd] = ['even', 'odd'].map((name) => scratch(name, METER_SIZE, METER_SIZE));
  const sizes = { imageSize: [image.width, image.height], otherSize: [other.width, other.height] };
  const totals = draw('sums', scratch('rows', 1, METER_SIZE), { image, other }, sizes);
  draw('sample', even, { image, other, totals }, sizes);
  draw('weigh', odd, { image: even, totals: mean(even, second, QUANTILES.excess) });
  draw('cap', isRelative ? even : output, { image: odd, totals: mean(odd, second, QUANTILES.excess) });
  if (isRelative) draw('scale', output, { image: even, totals: mean(even, first, QUANTILES.thickness) });
  return draws;
}
