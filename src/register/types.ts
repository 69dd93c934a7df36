import type { ImageSize } from '../core/image.js';
import type { Progress } from '../core/progress.js';
import type { Vec3 } from '../core/vec.js';
import type { Vec2 } from '../geometry/fields.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Pose } from '../geometry/pose.js';
import type { ProjectOptions } from '../projector/types.js';
import type { Warning } from '../volume/volume.js';

/** One place, picked in the body and in an X-ray. */
export interface PointPair {
  /** In the body's own coordinates, before its pose. */
  point: Vec3;
  /** Column and row. (0, 0) is the centre of the top left pixel. */
  pixel: Vec2;
}

/** An X-ray, and how it was taken. */
export interface XrayView {
  /** What `loadImage` gave, or any grey image: one number a pixel, top row first. */
  image: ImageSize & { data: ArrayLike<number>; frames?: ArrayLike<number>[]; mask?: ArrayLike<number> };
  geometry: Geometry;
  /** Which of the image's frames. By default the first. */
  frame?: number;
  /** One number a pixel. Where it is 0, the pixel is ignored. */
  mask?: ArrayLike<number>;
  /** The search starts where these fit. Three or more turn the body as well as shift it. */
  points?: PointPair[];
}

export interface RegisterProgress extends Progress {
  /** The best pose so far. */
  pose: Pose;
}

export interface RegisterOptions {
  /** Where the search starts. By default the body's pose in `poses`, or in the projector. */
  start?: Pose;
  /** The index of the body that is moved. By default 0. */
  body?: number;
  /** One a body, in place of the projector's own. */
  poses?: ProjectOptions['poses'];
  signal?: AbortSignal;
  onProgress?: (progress: RegisterProgress) => void;
}

export interface Registration {
  /** From the body to the world: 16 numbers in column-major order. */
  pose: Pose;
  /** Whether every view matches well, and no other pose that was tried matches nearly as well. */
  trusted: boolean;
  /** The worst view's mean correlation, from 0 to 1. */
  score: number;
  /** For each view: its mean correlation, and whether dense matter is dark in it. */
  views: { score: number; isDenseDark: boolean }[];
  /** `poor-match` or `ambiguous-pose` where it is not trusted, and `uncertain-depth` with one direction of view. */
  warnings: Warning[];
}
