import type { Geometry } from '../geometry/geometry.js';
import type { Pose } from '../geometry/pose.js';
import type { Device } from '../gl/device.js';
import type { Volume } from '../volume/volume.js';
import type { RayImage, Workspace } from './ray-image.js';

export const METHODS = ['gjp-hardware', 'gjp-linear', 'gjp-spline', 'dda'] as const;
export type Method = (typeof METHODS)[number];

export const BACKENDS = ['auto', 'webgl2', 'cpu'] as const;
export type BackendChoice = (typeof BACKENDS)[number];

export interface ProjectorOptions {
  /** `auto`, the default, takes WebGL2 where that works and is the faster, and the CPU elsewhere. */
  backend?: BackendChoice;
  signal?: AbortSignal;
}

export interface ProjectOptions {
  /** By default the faster of `gjp-hardware` and `gjp-linear`, which give the same image. */
  method?: Method;
  /** Averages n × n rays a pixel. From 1, the default, to 16. */
  oversampling?: number;
  /** One for each body, for this call only. Null leaves a body its own. A lone volume is one body. */
  poses?: readonly (Pose | null | undefined)[];
  signal?: AbortSignal;
}

export interface Projection {
  width: number;
  height: number;
  /** ∫ρ dl in millimetres, which for a CT is water-equivalent thickness. The top row comes first. */
  data: Float32Array;
}

/** What was chosen, and why. It changes if the projector has to step down after a failure of the GPU. */
export interface ProjectorInfo {
  backend: 'webgl2' | 'cpu';
  /** The GPU as the browser names it, or the number of workers. */
  device: string;
  /** How voxels are held: `R32F`, `R16` or `R16F` on the GPU; `uint16` or `float32` on the CPU. */
  storage: string;
  /** What sums are drawn into: floats, or their bits in an integer texture. */
  target: 'float' | 'integer';
  /** The default method. */
  method: Method;
  bricks: number;
  /** Whether the GPU holds only one brick at a time, so that every projection uploads the volume again. */
  streaming: boolean;
  /** The memory that the voxels take on the backend. */
  bytes: number;
  /** One sentence for each choice. */
  reasons: string[];
}

export interface Projector {
  readonly info: ProjectorInfo;
  /** The line integrals of the whole volume, or of all bodies, at full resolution. */
  project(geometry: Geometry, options?: ProjectOptions): Promise<Projection>;
  /** Frees the GPU objects and workers. Pending and later calls reject with `disposed`. */
  dispose(): void;
}

/** How a cast is run, and where its image goes. */
export interface Scheduling {
  signal?: AbortSignal;
  /** Told the share that is done, by the CPU backend only. */
  onProgress?: (fraction: number) => void;
  /** With it, a GPU keeps the image there. Without, the image comes to the page's memory. */
  workspace?: Workspace;
  /** The caller knows that the work is short, so a GPU gets it at once, with no fence. */
  isImmediate?: boolean;
  /** For a frame in motion: the CPU may interpolate its pixels between rays that it can cast several times as fast. */
  allowsDraft?: boolean;
}

export interface CastOptions extends Omit<ProjectOptions, 'poses'>, Scheduling {
  /** Also sums, in the same pass, by how much each sample's density passes this one. Must be positive. */
  knee?: number;
}

export interface Integrals extends Projection {
  /** With a `knee`: ∫max(0, ρ − knee) dl in millimetres. */
  excess?: Float32Array;
}

/** A projector as the library's own later stages see it. Every `Projector` of a lone volume is one. */
export interface RayCaster extends Projector, Readonly<Pick<Volume, 'dims' | 'indexToWorld' | 'unit' | 'baseDensity'>> {
  /** What it casts. */
  readonly shape: Volume;
  /** The highest density in the volume. Of a CT, it may be only a bound. */
  readonly peak: number;
  /** The device that holds the volume; undefined on the CPU. */
  readonly gpu?: Device;
  /** Aborts at `dispose`. */
  readonly lifetime: AbortSignal;
  /** Gives numbers. */
  cast(geometry: Geometry, options?: Omit<CastOptions, 'workspace'>): Promise<Integrals>;
  /** Leaves the image where it was cast. On a GPU it may still be in the making. */
  castImage(geometry: Geometry, options?: CastOptions): Promise<RayImage>;
}
