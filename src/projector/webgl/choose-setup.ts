import type { Device } from '../../gl/device.js';
import { GpuFailure } from '../../gl/failure.js';
import type { Storage } from '../../gl/texture-3d.js';
import { canHold } from '../encoding.js';
import type { VoxelStatistics } from '../statistics.js';
import { SMALL_VOXELS } from '../trial-scene.js';
import { fastEnoughMs, timeOf, works, type VoxelSetup } from './trial.js';

export interface ChosenSetup extends VoxelSetup {
  /** Whether the hardware filter works on this storage, even if it is not the default. */
  isFiltered: boolean;
  /** What the timing scene took, on a device so slow that the CPU might beat it. */
  slowMs?: number;
  reasons: string[];
}

/**
 * A setup that is later in the order of preference must be faster by this factor. The test fits the cache, so it does
 * not show what 16 bits save on a large volume.
 */
const MARGIN = 1.35;

const describe = ({ storage, method }: VoxelSetup): string =>
  `${storage} with ${method === 'gjp-hardware' ? 'one fetch' : 'four fetches'}`;

/** The setups that hold the volume and give the right numbers, in the order of preference. */
async function* workingSetups(
  device: Device,
  storages: Storage[],
  statistics: VoxelStatistics,
  reasons: string[],
): AsyncGenerator<VoxelSetup> {
  const unfiltered: Storage[] = [];
  for (const storage of storages) {
    const setup = { storage, method: 'gjp-hardware' } as const;
    if (!canHold(storage, statistics)) reasons.push(`${storage} cannot hold this volume's values.`);
    else if (await works(device, setup)) yield setup;
    else {
      unfiltered.push(storage);
      reasons.push(`${storage} is missing here, or is not filtered correctly.`);
    }
  }
  // Four fetches cost about the same in every storage, so trying them once tells whether the filter pays at all.
  const spare = storages.filter((storage) => canHold(storage, statistics)).slice(-1);
  for (const storage of unfiltered.length > 0 ? unfiltered : spare) {
    const setup = { storage, method: 'gjp-linear' } as const;
    if (await works(device, setup)) yield setup;
  }
}

/** Times the setups one after another, and stops at the first on a fast device. */
async function fastest(
  device: Device,
  first: VoxelSetup,
  others: AsyncIterable<VoxelSetup>,
  reasons: string[],
): Promise<VoxelSetup & { slowMs?: number }> {
  const timed = [{ ...first, slowMs: await timeOf(device, first) }];
  const isFast = !device.isSoftware && timed[0].slowMs <= fastEnoughMs();
  if (!isFast) for await (const setup of others) timed.push({ ...setup, slowMs: await timeOf(device, setup) });
  const times = timed.map((setup) => `${setup.slowMs.toFixed(1)} ms in ${describe(setup)}`);
  reasons.push(`A test projection took ${times.join(', ')}.`);
  const best = Math.min(...timed.map(({ slowMs }) => slowMs));
  return isFast ? first : timed.find(({ slowMs }) => slowMs <= best * MARGIN)!;
}

/** The best setup that holds this volume and works here. With `isLowMemory`, 16 bits win whatever their speed. */
export async function chooseSetup(
  device: Device,
  statistics: VoxelStatistics,
  { voxels, isLowMemory }: { voxels: number; isLowMemory: boolean },
): Promise<ChosenSetup> {
  const isSmall = voxels <= SMALL_VOXELS;
  // Of equally fast ones, the first wins: the most exact for a small volume, and the smallest for a large one.
  const storages: Storage[] = isSmall && !isLowMemory ? ['R16', 'R32F', 'R16F'] : ['R16', 'R16F', 'R32F'];
  if (isLowMemory && canHold('R16F', statistics)) storages.pop();
  const reasons: string[] = [];
  const setups = workingSetups(device, storages, statistics, reasons);
  const first = await setups.next();
  if (first.done) throw new GpuFailure('driver', 'No kind of 3D texture gave the right numbers in a test draw.');

  let best = first.value;
  if (isSmall)
    reasons.push(`${describe(best)} gave the right numbers in a test draw; the volume is too small to time.`);
  else {
    try {
      best = await fastest(device, best, setups, reasons);
    } catch (error) {
      if (!(error instanceof GpuFailure && error.kind === 'memory')) throw error;
      reasons.push('The GPU had no room for a timed test.');
    }
  }
  return { ...best, isFiltered: await works(device, { storage: best.storage, method: 'gjp-hardware' }), reasons };
}
