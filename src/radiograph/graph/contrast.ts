import type { DetailBand, Look } from '../look.js';
import { pass, type Pass } from './passes.js';
import { reduce } from './blur.js';

/** The values of −ln(signal) that are shown as black and as white, before the tone curve rounds both ends. */
export interface GreyWindow {
  low: number;
  high: number;
}

/** The most that one band of detail can count for, in automatic widths. It keeps halos from skin and metal faint. */
const DETAIL_LIMIT = 0.06;
/** How far each side of black and of white the film's curve is rounded, in widths. */
const TOE = 0.25;
const SHOULDER = 0.25;
/** A radius that rounds nothing. */
export const SHARP_CORNER = 1e-6;

/** Linear in the logarithm of the size. Below the first band it stays level, and it is 1 from twice the last size. */
function gainAt(bands: readonly DetailBand[], sizeMm: number): number {
  const i = bands.findLastIndex((band) => band.sizeMm <= sizeMm);
  if (i < 0) return bands[0]?.gain ?? 1;
  const [from, to = { sizeMm: 2 * from.sizeMm, gain: 1 }] = bands.slice(i);
  const share = Math.log(sizeMm / from.sizeMm) / Math.log(to.sizeMm / from.sizeMm);
  return share < 1 ? from.gain + (to.gain - from.gain) * share : to.gain;
}

/** The automatic window after the look's own scale and shift. */
export function adjustWindow(
  { low, high }: GreyWindow,
  { windowScale, windowShift }: Pick<Look, 'windowScale' | 'windowShift'>,
): GreyWindow {
  const level = (low + high) / 2 + windowShift * (high - low);
  const half = (windowScale * (high - low)) / 2;
  return { low: level - half, high: level + half };
}

/**
 * The passes from what was recorded to greys. Detail is raised in a Laplacian pyramid. A level's gain follows from the
 * size of its pixels in millimetres, so a coarse frame is the full one without its first levels.
 */
export function displayed(image: Pass, pixelMm: number, look: Look, window: Pass): Pass {
  // Metal counts as no more than white, so a denser implant has no stronger halo.
  const limits = { limit: DETAIL_LIMIT, cap: SHOULDER };
  const levels = Math.ceil(Math.log2(Math.max(image.width, image.height)));
  const gains = Array.from({ length: levels }, (_, level) =>
    Math.max(look.detail * (gainAt(look.detailBands, pixelMm * 2 ** level) - 1), -1),
  );
  while (gains.at(-1) === 0) gains.pop();

  /** A level of the pyramid, with what it and all coarser ones add in a second channel. */
  function boosted(plain: Pass, level: number): Pass {
    if (level === gains.length) return plain;
    const inputs = { image: plain, coarser: boosted(reduce(plain), level + 1), window };
    return pass('boost', `boost ${level}`, inputs, { gain: gains[level], ...limits }, { channels: 2 });
  }

  const inputs: Record<string, Pass> = { image, window };
  if (gains.length > 0) inputs.coarser = boosted(reduce(image, { window, cap: SHOULDER }), 1);
  const { windowScale, windowShift, invert } = look;
  const [toe, shoulder] = look.tone === 'film' ? [TOE, SHOULDER] : [SHARP_CORNER, SHARP_CORNER];
  return pass('display', 'grey', inputs, {
    gain: gains[0] ?? 0,
    ...limits,
    windowScale,
    windowShift,
    toe,
    shoulder,
    invert,
  });
}
