// Scores every shift of a DRR over an X-ray at once. A shift across the rays hardly changes a DRR, so it needs no new one.
import type { Region } from '../core/image.js';
import { boxSums, positiveMedian, type Gradient } from './filters.js';

const RADIUS = 3;
const FAINT = 0.1;
/** A DRR's strongest pixels are slid: about so many for each area of the X-ray's size. */
const MAX_PIXELS = 500;

/**
 * The gradient less its local mean, over its local size: a faint rib then counts as much as a wire. x and y alternate,
 * and masked pixels are 0.
 */
export function normalizedEdges(gradient: Gradient): Float32Array {
  const isKept = gradient.x.map((x, i) => +!Number.isNaN(x + gradient.y[i]));
  const counts = boxSums(isKept, gradient, RADIUS);
  const [x, y] = [gradient.x, gradient.y].map((part) => {
    const values = part.map((value, i) => (isKept[i] ? value : 0));
    const sums = boxSums(values, gradient, RADIUS);
    return values.map(
      (value, i) => (gradient.x[i] || gradient.y[i] ? value - sums[i] / counts[i] : 0) * isKept[i] || 0,
    );
  });
  const squares = x.map((value, i) => value * value + y[i] * y[i]);
  const energies = boxSums(squares, gradient, RADIUS).map((sum, i) => (squares[i] ? sum / counts[i] : 0));
  const faint = FAINT * positiveMedian(energies);
  const edges = new Float32Array(2 * x.length);
  for (let i = 0; i < x.length; i++) {
    const factor = energies[i] > 0 ? 1 / Math.sqrt(energies[i] + faint) : 0;
    edges[2 * i] = x[i] * factor;
    edges[2 * i + 1] = y[i] * factor;
  }
  return edges;
}

/** The correlation for each shift of up to `reach` pixels, row by row. Its sign tells the polarity. */
export function slide(
  drr: Float32Array,
  region: Region,
  xray: Float32Array,
  { width, height }: Gradient,
  reach: number,
): Float32Array {
  const side = 2 * reach + 1;
  const scores = new Float32Array(side * side);
  const strengths = new Float32Array(drr.length / 2).map((_, i) => drr[2 * i] ** 2 + drr[2 * i + 1] ** 2);
  const least = strengths.slice().sort()[
    Math.max(0, strengths.length - Math.round(MAX_PIXELS * Math.max(1, strengths.length / (width * height))))
  ];
  let energy = 0;
  for (let i = 0; i < strengths.length; i++) {
    if (!(strengths[i] > least)) continue;
    energy += strengths[i];
    const x = region.x + (i % region.width);
    const y = region.y + Math.floor(i / region.width);
    const left = Math.max(0, x - reach);
    const count = Math.min(width - 1, x + reach) - left + 1;
    const gx = drr[2 * i];
    const gy = drr[2 * i + 1];
    for (let row = Math.max(0, y - reach), last = Math.min(height - 1, y + reach); row <= last; row++) {
      let from = 2 * (row * width + left);
      for (let to = (row - y + reach) * side + left - x + reach, end = to + count; to < end; to++, from += 2) {
        scores[to] += gx * xray[from] + gy * xray[from + 1];
      }
    }
  }
  return energy ? scores.map((score) => score / Math.sqrt(energy)) : scores;
}
