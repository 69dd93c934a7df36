import shader from '../../glsl/lab/analytic.frag.glsl';
import { refuseOption, SkiagramError } from '../core/error.js';
import { regionOf } from '../core/image.js';
import { createPacer } from '../core/event-loop.js';
import { checkGeometry } from '../geometry/check-geometry.js';
import type { Geometry } from '../geometry/geometry.js';
import { createTarget } from '../gl/target.js';
import { sheppLoganEllipsoids } from '../phantom/shepp-logan-shapes.js';
import type { Projection } from '../projector/types.js';
import { analyticRow } from './analytic-reference.js';
import { checkCount } from './check-count.js';
import { sendDraws, type Draw } from '../gl/draws.js';
import { worldRayUniforms } from './rays.js';
import { checkTargetSize, withGpu } from './with-gpu.js';

export interface AnalyticOptions {
  /** Averages n × n rays a pixel. From 1 to 16; by default 8. */
  oversampling?: number;
  /** `cpu` computes in float64, slowly. `auto`, the default, takes it only where there is no WebGL2. */
  backend?: 'auto' | 'webgl2' | 'cpu';
  signal?: AbortSignal;
}

function onGpu(geometry: Geometry, oversampling: number, signal?: AbortSignal): Promise<Float32Array> {
  const shapes = sheppLoganEllipsoids();
  const uniforms = {
    ...worldRayUniforms(geometry),
    worldToBall: shapes.flatMap(({ worldToBall }) => worldToBall),
    density: shapes.map(({ tenths }) => tenths / 10),
    oversampling,
  };
  return withGpu('An analytic projection', async (device, keep) => {
    checkTargetSize(device, geometry.width, geometry.height);
    const target = keep(createTarget(device, geometry.width, geometry.height, 1));
    const program = await device.program(shader);
    const draw: Draw = {
      region: regionOf(target),
      samples: oversampling ** 2 + shapes.length,
      draw: (band) => device.draw(program, uniforms, target, band),
    };
    await sendDraws(device, 'analytic', [draw], { signal });
    return target.read();
  });
}

async function onCpu(geometry: Geometry, oversampling: number, signal?: AbortSignal): Promise<Float32Array> {
  const data = new Float32Array(geometry.width * geometry.height);
  const pace = createPacer(signal);
  for (let row = 0; row < geometry.height; row++) {
    await pace();
    data.set(analyticRow(geometry, row, oversampling), row * geometry.width);
  }
  return data;
}

/** The line integrals of the ellipsoids that `sheppLogan` rasterises, in closed form: ∫ρ dl in millimetres. */
export async function projectSheppLogan(geometry: Geometry, options: AnalyticOptions = {}): Promise<Projection> {
  const { oversampling = 8, backend = 'auto', signal } = options;
  const view = checkGeometry(geometry);
  checkCount('oversampling', oversampling, 16);
  if (!['auto', 'webgl2', 'cpu'].includes(backend)) {
    refuseOption("backend must be 'auto', 'webgl2' or 'cpu'.");
  }
  signal?.throwIfAborted();
  const data = await (backend === 'cpu' ? onCpu : onGpu)(view, oversampling, signal).catch((error: unknown) => {
    if (backend !== 'auto' || !(error instanceof SkiagramError)) throw error;
    return onCpu(view, oversampling, signal);
  });
  return { width: view.width, height: view.height, data };
}
