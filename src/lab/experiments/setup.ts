import type { TaskOptions } from '../../core/progress.js';
import type { Method } from '../../projector/types.js';

export interface Setup extends TaskOptions {
  /** N, for N³ voxels and N² pixels. */
  size: number;
  views: number;
}

/** The projectors that the paper compares. */
export const VARIANTS = {
  dda: { method: 'dda', oversampling: 1 },
  'dda-2x2': { method: 'dda', oversampling: 2 },
  'gjp-spline': { method: 'gjp-spline', oversampling: 1 },
  'gjp-linear': { method: 'gjp-linear', oversampling: 1 },
  'gjp-hardware': { method: 'gjp-hardware', oversampling: 1 },
} as const satisfies Record<string, { method: Method; oversampling: number }>;

export type Variant = keyof typeof VARIANTS;

/** Those whose images are compared, in the paper's order from worst to best. */
export const COMPARED = ['dda', 'dda-2x2', 'gjp-spline', 'gjp-linear'] as const;
export type Compared = (typeof COMPARED)[number];

export const LABELS: Record<Variant | 'ideal', string> = {
  dda: 'DDA',
  'dda-2x2': 'DDA 2 × 2',
  'gjp-spline': 'GJP spline',
  'gjp-linear': 'GJP linear',
  'gjp-hardware': 'GJP hardware',
  ideal: 'Ideal',
};
