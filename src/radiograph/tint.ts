import type { RayImage } from '../projector/ray-image.js';

/** A structure to colour. */
export interface Tint<Image = RayImage> {
  /** Each ray's path through the structure, in millimetres, at the size of the exposure. */
  pathMm: Image;
  /** Red, green and blue, from 0 to 255. */
  color: readonly [number, number, number];
}

export const TINTING = {
  /** A tint is half as strong as it can be at this path length, so thin vessels show and thick organs keep a shape. */
  halfMm: 8,
  strongest: 0.75,
  /** The share of a tint's colour that shows even on black. */
  glow: 0.3,
} as const;
