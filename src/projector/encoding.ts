import { createPacer } from '../core/event-loop.js';
import { toHalf } from '../gl/half.js';
import type { Storage } from '../gl/texture-3d.js';
import type { Voxels } from '../volume/volume.js';
import { sizeOf, type Extent } from './bricks.js';
import { forEachSpan, levelOf, levelsPerDensity, type VoxelStatistics } from './statistics.js';

export type Texels = Uint16Array | Float32Array;

/** How a volume's voxels become the numbers that a backend holds. */
export interface Encoding {
  storage: Storage;
  bytesPerTexel: number;
  /** The density of a stored 1, where R16's numbers count as the integers that they are. */
  densityPerTexel: number;
  createTexels(count: number): Texels;
  /** Fills `texels` with `depth` slices of the brick, from its slice `z`. */
  fill(texels: Texels, brick: Extent, z: number, depth: number, signal?: AbortSignal): Promise<void>;
}

/** Whether the storage can hold the volume: R16 without any loss, R16F with every value to 11 bits. */
export function canHold(storage: Storage, { fitsUint16, largest, smallest }: VoxelStatistics): boolean {
  if (storage === 'R16') return fitsUint16;
  return storage === 'R32F' || largest / smallest <= 2 ** 28;
}

/** Every value of an array of up to 16 bits, at the index of its low 16 bits. */
function allValuesOf(data: Voxels): Voxels | undefined {
  if (data.BYTES_PER_ELEMENT > 2 || /Float/.test(data[Symbol.toStringTag])) return undefined;
  const values = new Uint16Array(0x10000).map((_, bits) => bits);
  return data[Symbol.toStringTag].startsWith('Int') ? new Int16Array(values.buffer) : values;
}

function lookUp(table: Texels, data: Voxels, from: number, texels: Texels, to: number, count: number): void {
  for (let i = 0; i < count; i++) texels[to + i] = table[data[from + i] & 0xffff];
}

export function createEncoding(storage: Storage, statistics: VoxelStatistics): Encoding {
  const { data, unit } = statistics.volume;
  // A power of two changes no digit. It brings any values within half float's range, and gives R16's filter, which
  // may round to 16 bits, the most to work with.
  const top = storage === 'R16' ? 0xffff : 0x8000;
  const gain = 2 ** Math.min(Math.floor(Math.log2(top / (statistics.largest || 1))), 1000);
  const encode = (value: number): number =>
    storage === 'R16F' ? toHalf(levelOf(value, unit) * gain) : levelOf(value, unit) * gain;
  const Texels = storage === 'R32F' ? Float32Array : Uint16Array;
  const values = data.length > 0x10000 ? allValuesOf(data) : undefined;
  let table: Texels | undefined;

  return {
    storage,
    bytesPerTexel: Texels.BYTES_PER_ELEMENT,
    densityPerTexel: 1 / (gain * levelsPerDensity(unit)),
    createTexels: (count) => new Texels(count),
    async fill(texels, brick, z, depth, signal) {
      const [width, height] = sizeOf(brick);
      const pace = createPacer(signal);
      table ??= values && new Texels(values.length).map((_, bits) => encode(values[bits]));
      for (let k = 0; k < depth; k++) {
        const start = k * width * height;
        texels.fill(0, start, start + width * height);
        forEachSpan(statistics, brick, brick.low[2] + z + k, (from, to, count) => {
          if (table) lookUp(table, data, from, texels, start + to, count);
          else for (let i = 0; i < count; i++) texels[start + to + i] = encode(data[from + i]);
        });
        await pace();
      }
    },
  };
}
