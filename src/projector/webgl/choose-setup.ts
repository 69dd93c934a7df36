import { GpuFailure, type Device } from '../../gl/device.js';
import type { Storage } from '../../gl/texture-3d.js';
import { canHold } from '../encoding.js';
import type { Survey } from '../survey.js';
import { timeOf, works, type Setup } from './trial.js';

export interface Choice extends Setup {
  /** Whether the hardware filter works on this storage, even if it is not the default. */
  isFiltered: boolean;
  /** What the timing scene took, if it was timed. */
  ms?: number;
  reasons: string[];
}

/** Up to here, a volume takes little memory in any storage, and timing would cost more than it could save. */
const SMALL_VOXELS = 2 ** 21;
/**
 * A setup that is later in the order of preference must be faster by this factor, and by more than the noise.
 * The test fits the cache, so it does not show what 16 bits save on a large volume.
 */
const MARGIN = 1.35;
/** The news that a GPU has finished may wait for the screen's next frame. */
const NOISE_MS = { gpu: 17, software: 1.5 };

const describe = ({ storage, method }: Setup): string =>
  `${storage} with ${method === 'gjp-hardware' ? 'one fetch' : 'four fetches'}`;

async function fastest(device: Device, setups: Setup[], reasons: string[]): Promise<Setup & { ms?: number }> {
  const timed = [];
  for (const setup of setups) timed.push({ setup, ms: await timeOf(device, setup) });
  reasons.push(
    `A test projection took ${timed.map(({ setup, ms }) => `${ms.toFixed(0)} ms in ${describe(setup)}`).join(', ')}.`,
  );
  const best = Math.min(...timed.map(({ ms }) => ms));
  const noise = NOISE_MS[device.isSoftware ? 'software' : 'gpu'];
  const { setup, ms } = timed.find(({ ms }) => ms <= best * MARGIN + noise)!;
  return { ...setup, ms };
}

/** The fastest setup that holds this volume and works here. With `isFrugal`, 16 bits win whatever their speed. */
export async function chooseSetup(device: Device, survey: Survey, isFrugal: boolean): Promise<Choice> {
  const isSmall = survey.volume.data.length <= SMALL_VOXELS;
  // Of equally fast ones, the first wins: the most exact for a small volume, and the smallest for a large one.
  const order: Storage[] = isSmall && !isFrugal ? ['R16', 'R32F', 'R16F'] : ['R16', 'R16F', 'R32F'];
  const reasons: string[] = [];
  const setups: Setup[] = [];
  for (const storage of order) {
    const [hardware, linear] = (['gjp-hardware', 'gjp-linear'] as const).map((method) => ({ storage, method }));
    if (setups.length > 0 && isFrugal && storage === 'R32F') break;
    if (!canHold(storage, survey)) reasons.push(`${storage} cannot hold this volume's values.`);
    else if (await works(device, hardware)) setups.push(hardware);
    else if (await works(device, linear)) {
      setups.push(linear);
      reasons.push(`${storage} is not filtered correctly here.`);
    } else reasons.push(`${storage} is missing here, or gave wrong numbers in a test draw.`);
    if (isSmall && setups.at(-1) === hardware) {
      reasons.push(`${describe(hardware)} gave the right numbers in a test draw; the volume is too small to time.`);
      return { ...hardware, isFiltered: true, reasons };
    }
  }
  if (setups.length === 0)
    throw new GpuFailure('driver', 'No kind of 3D texture gave the right numbers in a test draw.');

  const filtered = setups.filter(({ method }) => method === 'gjp-hardware');
  // Four fetches cost about the same in every storage, so timing them once tells whether the filter pays at all.
  const spare: Setup | undefined =
    filtered.length === setups.length ? { ...setups.at(-1)!, method: 'gjp-linear' } : undefined;
  if (spare && (await works(device, spare))) setups.push(spare);
  const ranked = [...filtered, ...setups.filter((setup) => !filtered.includes(setup))];
  const best = await fastest(device, ranked, reasons).catch((error: unknown) => {
    if (!(error instanceof GpuFailure && error.kind === 'memory')) throw error;
    reasons.push('The GPU had no room for a timed test.');
    return ranked[0];
  });
  return { ...best, isFiltered: filtered.some(({ storage }) => storage === best.storage), reasons };
}
