import { clamp } from '../../core/math.js';
import type { Vec3 } from '../../core/vec.js';

/** `#rrggbb` from red, green and blue, each from 0 to `full`. Undefined unless they are three numbers. */
export function hexColor(channels: number[], full = 255): string | undefined {
  if (channels.length !== 3 || !channels.every(Number.isFinite)) return undefined;
  const bytes = channels.map((value) => Math.round(255 * clamp(value / full, 0, 1)));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

/** Red, green and blue of `#rrggbb`, from 0 to 255. */
export const rgbOf = (hex: string): Vec3 => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)) as Vec3;

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** For a structure whose file gives it no colour. Steps of the golden angle keep the hues of near numbers far apart. */
export function defaultColor(id: number): string {
  const channels = [0, 1, 2].map(
    (third) => 0.62 + 0.36 * Math.cos((id - 1) * GOLDEN_ANGLE - (2 * Math.PI * third) / 3),
  );
  return hexColor(channels, 1)!;
}
