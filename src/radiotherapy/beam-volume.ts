// What goes into a beam's DRR: a range of CT numbers, and a slab about the isocentre.
import { refuseOption } from '../core/error.js';
import { createPacer } from '../core/event-loop.js';
import { column, dot, normalize, subtract } from '../core/vec.js';
import type { Vec2 } from '../geometry/fields.js';
import { emptyValue, type Volume } from '../volume/volume.js';
import { allocateFor, checkVolume } from '../volume/voxels.js';
import { beamView } from './beam-view.js';
import type { ControlPointOptions } from './control-point.js';
import type { Beam } from './plan.js';

export interface BeamVolumeOptions extends ControlPointOptions {
  /** The lowest and highest CT number to keep, such as `[150, Infinity]` for bone. All others become air. */
  range?: Vec2;
  /** Where the slab starts and ends: millimetres from the isocentre along the beam, so negative toward the source. */
  depth?: Vec2;
  signal?: AbortSignal;
}

function checkInterval(name: string, interval: Vec2 = [-Infinity, Infinity]): Vec2 {
  const isPair = interval?.length === 2 && [0, 1].every((end) => typeof interval[end] === 'number');
  return isPair && interval[0] < interval[1] ? interval : refuseOption(`${name} must be two numbers, the lower first.`);
}

/**
 * The volume with air in place of all that is outside `range` or `depth`, on the same grid. A voxel that a face of the
 * slab cuts keeps its share of density, so that an oblique slab has no steps.
 */
export async function beamVolume(volume: Volume, beam: Beam, options: BeamVolumeOptions = {}): Promise<Volume> {
  checkVolume('volume', volume);
  const [low, high] = checkInterval('range', options.range);
  const [near, far] = checkInterval('depth', options.depth);
  const { center: isocenter, source } = beamView(beam, { controlPoint: options.controlPoint });
  const axis = normalize(subtract(isocenter, source!));
  const [dx, dy, dz] = [0, 1, 2].map((index) => dot(column(volume.indexToWorld, index), axis));
  const origin = dot(subtract(column(volume.indexToWorld, 3), isocenter), axis);
  // Shares ramp over one voxel, so that along the grid's steepest axis they add up to the slab's thickness.
  const step = Math.max(...[dx, dy, dz].map(Math.abs));

  const {
    data: values,
    dims: [nx, ny, nz],
  } = volume;
  const empty = emptyValue(volume.unit);
  // Shares of small whole numbers need fractions. A Hounsfield unit is fine enough without.
  const data = allocateFor(values, [empty, options.depth && volume.unit !== 'hu' ? 0.5 : 0], values.length);
  const isWhole = !(data instanceof Float32Array || data instanceof Float64Array);
  const pace = createPacer(options.signal);
  for (let z = 0, i = 0; z < nz; z++) {
    await pace();
    for (let y = 0; y < ny; y++) {
      const start = origin + y * dy + z * dz;
      for (let x = 0; x < nx; x++, i++) {
        const depth = start + x * dx;
        const value = values[i];
        if (!(value >= low && value <= high) || depth <= near - step / 2 || depth >= far + step / 2) data[i] = empty;
        else if (depth >= near + step / 2 && depth <= far - step / 2) data[i] = value;
        else {
          const share = (Math.min(far, depth + step / 2) - Math.max(near, depth - step / 2)) / step;
          const thinned = empty + share * (value - empty);
          data[i] = isWhole ? Math.round(thinned) : thinned;
        }
      }
    }
  }
  return { ...volume, data };
}
