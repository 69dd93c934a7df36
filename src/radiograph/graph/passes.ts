// The image model as data: a graph of passes over float images, which webgl/ and cpu/ each know how to run.
import type { ImageShape } from '../../core/image.js';
import type { TubeSettings } from '../physics/spectrum.js';

/** The uniforms of each kind of pass. Most have a shader of their name in glsl/radiograph/, and a CPU kernel. */
export interface PassUniforms {
  /** Gives `attenuationTable`. */
  table: TubeSettings;
  /** From `scout` and `image`, gives each metered ray's integral, excess, weight, and the factor on all thicknesses. */
  meter: { isRelative: boolean };
  /** From what is recorded of the metered rays, gives one pixel: the automatic window's low and high. */
  window: { isLinear: boolean; boneRoom: number };
  /** Of each of `ADDED_PARTS` images: its x, y and channels, and for one channel what that adds to each of four. */
  add: { places: number[]; weights: number[] };
  shrink: { ratio: number[] };
  attenuate: { mixing: number[]; middleMm: number; transmit: boolean };
  /** Replaces `primary` wherever `inserts`, which begins at `offset` among the full-size pixels, has a length. */
  harden: { mixing: number[]; transmit: boolean; offset: number[]; ratio: number[]; bins: number[]; binCount: number };
  scatter: Record<string, never>;
  detect: { scatter: number; veilScale: number; noise: number; seed: number };
  /** With a `window`, values are first capped at `cap` widths above it. */
  reduce: { cap: number };
  blur: { along: number[]; radius: number; falloff: number };
  expand: { scale: number };
  logarithm: { least: number };
  /** `limit` and `cap` count in widths of the automatic window. */
  boost: { gain: number; limit: number; cap: number };
  display: PassUniforms['boost'] & {
    windowScale: number;
    windowShift: number;
    toe: number;
    shoulder: number;
    invert: boolean;
  };
}

export type PassKind = keyof PassUniforms;

/** A pass, with the name of the image that it writes. No two images of a graph share a name. */
export interface Pass<Kind extends PassKind = PassKind> extends ImageShape {
  name: string;
  kind: Kind;
  inputs: Record<string, GraphImage>;
  uniforms: PassUniforms[Kind];
}

/** Cast rays. Another `id` means other pixels. */
export interface GraphInput extends ImageShape {
  name: string;
  id: number;
}

export type GraphImage = Pass | GraphInput;

/** A pass whose output has one channel and the size of its input `image`, unless `shape` says otherwise. */
export function pass<Kind extends PassKind>(
  kind: Kind,
  name: string,
  inputs: Record<string, GraphImage>,
  uniforms: PassUniforms[Kind],
  shape: Partial<ImageShape> = {},
): Pass {
  const { width = inputs.image.width, height = inputs.image.height, channels = 1 } = shape;
  return { kind, name, inputs, uniforms, width, height, channels };
}
