// A draft of a brick's patch: its slices are added up on the grid of a `Shear`, and that image is warped to the detector.
// All bricks use the same grid, so their patches add up with no seam.
import type { Patches, Region } from '../../core/image.js';
import { addScaled, scale, type Vec3 } from '../../core/vec.js';
import type { Job } from '../backend.js';
import { valueAt, type Rays } from '../rays.js';
import { STAGING_BYTES, type HeldBrick } from './heap.js';
import { crossing, type Shear } from './shear.js';
import { clipPlane } from './slices.js';

/** The columns and rows of the grid that both pass the brick and are needed by the pixels. */
function gridFor({ low, high }: HeldBrick, rays: Rays, shear: Shear, { x, y, width, height }: Region): Region {
  const { axes, plane, divergence, slope, pitch } = shear;
  const corners = [x, x + width].flatMap((u) => [y, y + height].map((v) => crossing(rays, shear, u, v)));
  const [[left, right], [top, bottom]] = [0, 1].map((k) => {
    const passing = [low, high].flatMap((side) =>
      [low, high].map((end) => {
        const depth = end[axes[2]] - plane;
        return (side[axes[k]] - slope[k] * depth) / (1 + divergence * depth);
      }),
    );
    const needed = corners.map((corner) => corner[k]);
    const from = Math.max(Math.min(...passing), Math.min(...needed));
    const to = Math.min(Math.max(...passing), Math.max(...needed));
    // With an empty ray on either side, the brick's image fades out within the grid.
    return [Math.floor(from / pitch[k]) - 1, Math.ceil(to / pitch[k]) + 2];
  });
  return { x: left, y: top, width: 4 * Math.ceil((right - left) / 4), height: bottom - top };
}

/** Writes for each row of the grid the slices that `clipPlane` leaves. */
function clipRows(
  spans: Int32Array,
  top: number,
  brick: HeldBrick,
  { axes, plane, divergence, slope, pitch }: Shear,
): void {
  for (let row = 0; 2 * row < spans.length; row++) {
    const middle = (top + row) * pitch[1];
    const step = slope[1] + middle * divergence;
    spans.set(clipPlane(brick, axes, middle - plane * step, step), 2 * row);
  }
}

/**
 * Six numbers that are linear across the detector. With w the third, the ray at (x, y) is at the first two over w on the
 * grid, and its step in millimetres is the last three over w.
 */
function warpAt(rays: Rays, { axes: [a, b, m], plane, pitch }: Shear, grid: Region, x: number, y: number): number[] {
  const [point, ray] = [valueAt(rays.point, x, y), valueAt(rays.direction, x, y)];
  const at = addScaled(scale(point, ray[m]), ray, plane - point[m]);
  const mm = rays.axes.reduce<Vec3>((sum, axis, k) => addScaled(sum, axis, ray[k]), [0, 0, 0]);
  return [at[a] / pitch[0] - grid.x * ray[m], at[b] / pitch[1] - grid.y * ray[m], ray[m], ...mm];
}

function halves({ x, y, width, height }: Region): Region[] {
  const [left, upper] = width > height ? [width >> 1, 0] : [0, height >> 1];
  return [
    { x, y, width: left || width, height: upper || height },
    { x: x + left, y: y + upper, width: width - left, height: height - upper },
  ];
}

/** Fills the brick's one patch. It must have 16-bit texels, in the SIMD kernel's memory. */
export function draftPatch(
  { regions: [patch], data }: Patches,
  brick: HeldBrick,
  { rays: [rays], channels, knee = Infinity }: Job,
  shear: Shear,
  densityPerTexel: number,
): void {
  const { simd, address } = brick.place!;
  const { axes, plane, divergence, slope, pitch } = shear;
  const [strides, low, high] = [brick.strides, brick.low, brick.high].map((xyz) => axes.map((axis) => xyz[axis]));
  data.fill(0);

  function draft(tile: Region): void {
    const grid = gridFor(brick, rays, shear, tile);
    const { width, height } = grid;
    if (width <= 0 || height <= 0) return;
    const table = Math.ceil(simd.HEAP.value / 16) * 16;
    const pixels = table + (width / 4) * simd.TABLE_BYTES.value;
    const spans = pixels + 8 * width * height;
    const row = spans + 8 * height;
    if (row + 8 * (tile.width + 3) > simd.HEAP.value + STAGING_BYTES) return halves(tile).forEach(draft);

    const { buffer } = simd.memory;
    new Uint8Array(buffer).fill(0, pixels, spans);
    clipRows(new Int32Array(buffer, spans, 2 * height), grid.y, brick, shear);
    const place = [pixels, spans, table, grid.x, grid.y, width / 4, height];
    const source = [address, 2 * strides[1], 2 * strides[2], ...low, ...high];
    simd.addSlices(...place, ...source, plane, divergence, ...slope, ...pitch, knee / densityPerTexel);

    const factor = simd.TEXELS_PER_SUM.value * densityPerTexel;
    const [corner, right, below] = [
      [0.5, 0.5],
      [1.5, 0.5],
      [0.5, 1.5],
    ].map(([x, y]) => warpAt(rays, shear, grid, tile.x + x, tile.y + y));
    const line = new Float32Array(buffer, simd.LINE.value, 12);
    const warped = new Float32Array(buffer, row, tile.width * channels);
    line.set([...corner, ...right.map((value, k) => value - corner[k])]);
    for (let y = tile.y; y < tile.y + tile.height; y++) {
      for (let k = 0; k < 6; k++) line[k] = corner[k] + (y - tile.y) * (below[k] - corner[k]);
      simd.warpRow(row, tile.width, channels, pixels, width, height, factor);
      data.set(warped, ((y - patch.y) * patch.width + tile.x - patch.x) * channels);
    }
  }

  if (data.length) draft(patch);
}
