import type { Vec3 } from '../../core/vec.js';

export const VOXEL_MM = 1.25;
export const NX = 344;
export const NY = 200;
const NZ = 304;
export const DIMS: Vec3 = [NX, NY, NZ];
export const ORIGIN: Vec3 = [(-(NX - 1) / 2) * VOXEL_MM, -121, -192];

/** Every edge is blurred this far to each side, as a scanner blurs it. Less would show steps in a sharpened image. */
export const BLUR_MM = 1.1 * VOXEL_MM;

/** The voxels of the chest while it is being drawn. */
export interface VoxelCanvas {
  hu: Int16Array;
  labels: Uint8Array;
  /** Of label 1, 2 and so on. */
  names: string[];
  /** Working space for tubes.ts, zero between uses. */
  depths: Uint8Array;
}

export interface Tissue {
  hu: number;
  /** Without one, the voxels are left with no label. */
  name?: string;
  /** An outer layer, such as a bone's cortex. */
  shellHu?: number;
  shellMm?: number;
  /** The most that a voxel within the shell strays from `hu`, for a bone's trabeculae. */
  grainHu?: number;
}

/** A tissue with its defaults filled in and its label's number, so that the inner loops see one object shape. */
export interface Paint extends Required<Omit<Tissue, 'name'>> {
  label: number;
}

export function createRaster(): VoxelCanvas {
  const count = NX * NY * NZ;
  return {
    hu: new Int16Array(count).fill(-1000),
    labels: new Uint8Array(count),
    names: [],
    depths: new Uint8Array(count),
  };
}

export function paintOf({ names }: VoxelCanvas, { hu, name, shellHu = hu, shellMm = 0, grainHu = 0 }: Tissue): Paint {
  const label = name ? names.indexOf(name) + 1 || names.push(name) : 0;
  return { hu, shellHu, shellMm, grainHu, label };
}

/** A fixed number from −1 to 1 for each integer. */
export function hashNoise(n: number): number {
  const mixed = Math.imul(n ^ (n >>> 15), 0x2c1b3c6d);
  const again = Math.imul(mixed ^ (mixed >>> 13), 0x297a2d39);
  return (again ^ (again >>> 15)) / 2 ** 31;
}

/** How much of a voxel lies in a shape, from the signed distance of its centre. */
export function coverage(distance: number): number {
  if (distance >= BLUR_MM) return 0;
  if (distance <= -BLUR_MM) return 1;
  const t = distance * (1 / BLUR_MM);
  return 0.5 - t * (0.75 - 0.25 * t * t);
}

/** Lays paint on the voxel whose centre is `distance` outside a shape. */
export function blend({ hu, labels }: VoxelCanvas, paint: Paint, voxel: number, distance: number): void {
  if (distance < 0) labels[voxel] = paint.label;
  const whole = coverage(distance);
  const inner = coverage(distance + paint.shellMm);
  const core = paint.grainHu ? paint.hu + paint.grainHu * hashNoise(voxel) : paint.hu;
  hu[voxel] = Math.floor(hu[voxel] * (1 - whole) + paint.shellHu * (whole - inner) + core * inner + 0.5);
}

/** The first voxel at or past a position along an axis, kept within 0 and the number of voxels. */
export const voxelFrom = (mm: number, axis: number): number =>
  Math.max(0, Math.min(DIMS[axis], Math.ceil((mm - ORIGIN[axis]) / VOXEL_MM))) | 0;
