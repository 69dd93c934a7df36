import type { Geometry } from '../../geometry/geometry.js';
import { sheppLogan } from '../../phantom/shepp-logan.js';
import type { Projection } from '../../projector/types.js';
import type { Volume } from '../../volume/volume.js';
import { projectSheppLogan } from '../analytic.js';
import { circularScan } from '../circular-scan.js';
import { checkSartDevice, sart } from '../sart/sart.js';
import { withGpu } from '../with-gpu.js';
import { COMPARED, LABELS, VARIANTS, type Compared, type Setup } from './setup.js';
import { createShaderProjector } from './shader-projector.js';

/** The central slices: axial with +y at the top, and sagittal with +y at the right and +z at the top. */
export interface Slices {
  axial: Projection;
  sagittal: Projection;
}

export interface Reconstruction extends Slices {
  /** The forward model; `ideal` is GJP linear on projections that it made itself. */
  variant: Compared | 'ideal';
  /** Against the rasterised phantom, over all voxels. */
  rms: number;
  /** The same over the voxels well inside the skull, which are what the slices' window shows. */
  rmsInside: number;
}

export interface ReconstructionStudy {
  phantom: Slices;
  reconstructions: Reconstruction[];
}

function centralSlices({ data, dims: [size] }: Volume): Slices {
  const middle = size >> 1;
  const slice = (voxel: (right: number, up: number) => number): Projection => ({
    width: size,
    height: size,
    data: new Float32Array(size * size).map((_, i) => data[voxel(i % size, size - 1 - Math.floor(i / size))]),
  });
  return {
    axial: slice((x, y) => x + size * (y + size * middle)),
    sagittal: slice((y, z) => middle + size * (y + size * z)),
  };
}

/** The skull's inner surface, shrunk by a tenth, as half axes in [−1, 1]³. */
const INSIDE = [0.6624, 0.874, 0.78].map((half) => 0.9 * half);

function rmsErrors({ data }: Volume, phantom: Volume): Pick<Reconstruction, 'rms' | 'rmsInside'> {
  const [size] = phantom.dims;
  const [xs, ys, zs] = INSIDE.map((half) =>
    Array.from({ length: size }, (_, i) => (((2 * i + 1) / size - 1) / half) ** 2),
  );
  let [all, inside, insideCount, at] = [0, 0, 0, 0];
  for (const z of zs) {
    for (const y of ys) {
      for (let x = 0; x < size; x++, at++) {
        const square = (data[at] - phantom.data[at]) ** 2;
        all += square;
        if (xs[x] + y + z > 1) continue;
        inside += square;
        insideCount++;
      }
    }
  }
  return { rms: Math.sqrt(all / at), rmsInside: Math.sqrt(inside / insideCount) };
}

/** The paper's second experiment: ten iterations of SART with each forward model. `onResult` gets the study so far. */
export function studyReconstructions(
  { size, views, signal, onProgress }: Setup,
  onResult?: (study: ReconstructionStudy) => void,
): Promise<ReconstructionStudy> {
  const scan = circularScan(size, views);

  async function projectAll(
    stage: string,
    project: (geometry: Geometry) => Promise<Projection>,
  ): Promise<Projection[]> {
    const projections: Projection[] = [];
    for (const geometry of scan) {
      onProgress?.({ stage, fraction: projections.length / views });
      projections.push(await project(geometry));
    }
    return projections;
  }

  // The outer lease keeps the compiled shaders between steps, and refuses a device before any long work.
  return withGpu('SART', async (device) => {
    checkSartDevice(device, [size, size, size]);
    const phantom = await sheppLogan(size, { signal, onProgress });
    const study: ReconstructionStudy = { phantom: centralSlices(phantom), reconstructions: [] };
    onResult?.(study);

    async function reconstruct(
      variants: readonly Reconstruction['variant'][],
      projections: Projection[],
    ): Promise<void> {
      for (const variant of variants) {
        const stage = `${LABELS[variant]} (${study.reconstructions.length + 1} of ${COMPARED.length + 1})`;
        const volume = await sart(projections, scan, phantom, {
          ...VARIANTS[variant === 'ideal' ? 'gjp-linear' : variant],
          iterations: 10,
          signal,
          onProgress: ({ fraction }) => onProgress?.({ stage, fraction }),
        });
        study.reconstructions.push({ variant, ...centralSlices(volume), ...rmsErrors(volume, phantom) });
        onResult?.(study);
      }
    }

    await reconstruct(
      COMPARED,
      await projectAll('analytic projections', (view) => projectSheppLogan(view, { signal })),
    );
    const projector = await createShaderProjector(phantom, signal);
    const own = projectAll('ideal projections', (view) => projector.project(view, { method: 'gjp-linear', signal }));
    await reconstruct(['ideal'], await own.finally(() => projector.dispose()));
    return study;
  });
}
