// The stage as data: a graph of passes over float images, which WebGL2 and the twin each know how to run.

/** The uniforms of each pass. Each has a shader of its name in glsl/radiograph/ and a twin in kernels.ts. */
export interface PassUniforms {
  attenuate: { mixing: number[]; middleMm: number; transmit: boolean };
  scatter: Record<string, never>;
  detect: { scatter: number; veilScale: number; noise: number; seed: number };
  reduce: { most: number };
  blur: { along: number[]; radius: number; falloff: number };
  expand: { scale: number };
  logarithm: { least: number };
  boost: { gain: number; limit: number; most: number };
  display: {
    gain: number;
    limit: number;
    most: number;
    low: number;
    range: number;
    toe: number;
    shoulder: number;
    invert: boolean;
  };
}

export type PassName = keyof PassUniforms;

export interface Shape {
  width: number;
  height: number;
  channels: 1 | 2 | 4;
}

export interface Pixels extends Shape {
  data: Float32Array;
}

/** A pass, with the name of the image that it writes. No two images of a graph share a name. */
export interface Pass<Name extends PassName = PassName> extends Shape {
  name: string;
  pass: Name;
  inputs: Record<string, Plane>;
  uniforms: PassUniforms[Name];
}

export type Plane = Pass | (Pixels & { name: string });

/** What holds images and runs passes. */
export interface Engine<Image> {
  create(shape: Shape): Image;
  /** Gives the image that now holds `pixels`; `previous` is of the same shape and may be used again. */
  load(pixels: Pixels, previous?: Image): Image;
  run(pass: Pass, inputs: Record<string, Image>, output: Image): void | Promise<void>;
  /** A copy, in a buffer of its own, that is the caller's to keep. */
  read(image: Image): Float32Array | Promise<Float32Array>;
  free(image: Image): void;
}

/** A pass whose output has one channel and the size of its input `image`, unless `shape` says otherwise. */
export function pass<Name extends PassName>(
  kind: Name,
  name: string,
  inputs: { image: Plane } & Record<string, Plane>,
  uniforms: PassUniforms[Name],
  shape: Partial<Shape> = {},
): Pass {
  const { width = inputs.image.width, height = inputs.image.height, channels = 1 } = shape;
  return { pass: kind, name, inputs, uniforms, width, height, channels };
}
