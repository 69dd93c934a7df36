import type { DetailBand, Look } from './look.js';
import { pass, type Plane } from './passes.js';
import { reduce } from './smooth.js';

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
const SHARP = 1e-6;

/** Linear in the logarithm of the size. Below the first band it stays level, and it is 1 from twice the last size. */
function gainAt(bands: readonly DetailBand[], sizeMm: number): number {
  const i = bands.findLastIndex((band) => band.sizeMm <= sizeMm);
  if (i < 0) return bands[0]?.gain ?? 1;
  const [from, to = { sizeMm: 2 * from.sizeMm, gain: 1 }] = bands.slice(i);
  const share = Math.log(sizeMm / from.sizeMm) / Math.log(to.sizeMm / from.sizeMm);
  return share < 1 ? from.gain + (to.gain - from.gain) * share : to.gain;
}

/** The automatic window after the look's own scale and shift. */
export function adjustWindow({ low, high }: GreyWindow, { windowScale, windowShift }: Look): GreyWindow {
  const level = (low + high) / 2 + windowShift * (high - low);
  const half = (windowScale * (high - low)) / 2;
  return { low: level - half, high: level + half };
}

/**
 * The passes from what was recorded to greys. Detail is raised in a Laplacian pyramid. A level's gain follows from the
 * size of its pixels in millimetres, so a coarse frame is the full one without its first levels.
 */
export function displayed(image: Plane, pixelMm: number, look: Look, automatic: GreyWindow): Plane {
  const limit = DETAIL_LIMIT * (automatic.high - automatic.low);
  // Metal counts as no more than white, so a denser implant has no stronger halo.
  const most = automatic.high + SHOULDER * (automatic.high - automatic.low);
  const levels = Math.ceil(Math.log2(Math.max(image.width, image.height)));
  const gains = Array.from({ length: levels }, (_, level) =>
    Math.max(look.detail * (gainAt(look.detailBands, pixelMm * 2 ** level) - 1), -1),
  );
  while (gains.at(-1) === 0) gains.pop();

  /** A level of the pyramid, with what it and all coarser ones add in a second channel. */
  function boosted(plane: Plane, level: number): Plane {
    if (level === gains.length) return plane;
    const inputs = { image: plane, coarser: boosted(reduce(plane), level + 1) };
    return pass('boost', `boost ${level}`, inputs, { gain: gains[level], limit, most }, { channels: 2 });
  }

  const { low, high } = adjustWindow(automatic, look);
  const film = look.tone === 'film';
  const inputs: Record<string, Plane> = gains.length ? { coarser: boosted(reduce(image, most), 1) } : {};
  return pass(
    'display',
    'grey',
    { image, ...inputs },
    {
      gain: gains[0] ?? 0,
      limit,
      most,
      low,
      range: high - low,
      // The toe stops at air, which stays black.
      toe: film ? Math.min(Math.max(low / (high - low), SHARP), TOE) : SHARP,
      shoulder: film ? SHOULDER : SHARP,
      invert: look.invert,
    },
  );
}
