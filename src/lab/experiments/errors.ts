import { sheppLogan } from '../../phantom/shepp-logan.js';
import type { Projection, ProjectorInfo } from '../../projector/types.js';
import { projectSheppLogan } from '../analytic.js';
import { circularScan } from '../circular-scan.js';
import { COMPARED, VARIANTS, type Compared, type Setup } from './setup.js';
import { createShaderProjector } from './shader-projector.js';

export interface MethodError {
  variant: Compared;
  /** For each view, ‖numeric − analytic‖₁ / ‖analytic‖₁ in percent. */
  percent: number[];
  meanPercent: number;
  /** Numeric − analytic in the first view, which is the frontal one, in millimetres. */
  difference: Projection;
}

export interface ErrorStudy {
  /** The analytic frontal view. */
  frontal: Projection;
  methods: MethodError[];
  projector: ProjectorInfo;
}

const l1 = (data: Float32Array): number => data.reduce((sum, value) => sum + Math.abs(value), 0);

/** The paper's first experiment: the projector on the rasterised phantom, against the ellipsoids' line integrals. */
export async function studyErrors({ size, views, signal, onProgress }: Setup): Promise<ErrorStudy> {
  const scan = circularScan(size, views);
  const projector = await createShaderProjector(await sheppLogan(size, { signal, onProgress }), signal);
  try {
    const methods: MethodError[] = [];
    let frontal: Projection | undefined;
    for (const [view, geometry] of scan.entries()) {
      onProgress?.({ stage: 'projecting', fraction: view / views });
      const analytic = await projectSheppLogan(geometry, { signal });
      frontal ??= analytic;
      for (const [index, variant] of COMPARED.entries()) {
        const { data } = await projector.project(geometry, { ...VARIANTS[variant], signal });
        const difference = { ...analytic, data: data.map((value, i) => value - analytic.data[i]) };
        const percent = (100 * l1(difference.data)) / l1(analytic.data);
        methods[index] ??= { variant, percent: [], meanPercent: 0, difference };
        methods[index].percent.push(percent);
        methods[index].meanPercent += percent / views;
      }
    }
    return { frontal: frontal!, methods, projector: projector.info };
  } finally {
    projector.dispose();
  }
}
