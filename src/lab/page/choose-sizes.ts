import { defaultViews } from '../circular-scan.js';
import { studySpeed } from '../experiments/speed.js';
import type { ExperimentName } from './experiments.js';

export const SIZES = [32, 48, 64, 96, 128, 192, 256, 384, 512];

export const viewsFor = (name: ExperimentName, size: number): number => (name === 'speed' ? 360 : defaultViews(size));

/**
 * What a view costs, in projections by GJP linear; how long a visitor is asked to wait; and the bytes of memory
 * for each voxel, on the page and the GPU together.
 */
const DEMANDS: Record<ExperimentName, { projections: number; seconds: number; bytes: number }> = {
  errors: { projections: 6, seconds: 15, bytes: 8 },
  sart: { projections: 120, seconds: 60, bytes: 24 },
  speed: { projections: 4, seconds: 20, bytes: 4 },
};

export interface Ability {
  device: string;
  /** The voxels that GJP linear projects in a second. */
  voxelsPerSecond: number;
  /** The memory that an experiment may take. */
  bytes: number;
}

export function chooseSize(name: ExperimentName, { voxelsPerSecond, bytes }: Ability): number {
  const demand = DEMANDS[name];
  const suits = (size: number): boolean =>
    (viewsFor(name, size) * demand.projections * size ** 3) / voxelsPerSecond <= demand.seconds &&
    demand.bytes * size ** 3 <= bytes;
  return SIZES.filter(suits).at(-1) ?? SIZES[0];
}

/** Each is some ten times the work of the one before, and all fit the smallest texture limit that WebGL2 allows. */
const TRIALS = [
  { size: 64, views: 12 },
  { size: 128, views: 16 },
  { size: 192, views: 48 },
  { size: 240, views: 240 },
];
const TELLING_MS = 60;

/** Times ever larger projections, until they take long enough to say something of the device. */
export async function measureAbility(): Promise<Ability> {
  const gigabytes = (navigator as { deviceMemory?: number }).deviceMemory ?? 8;
  const isPhone = matchMedia('(pointer: coarse)').matches;
  const bytes = (gigabytes * 2 ** 30) / (isPhone ? 32 : 8);
  for (let trial = 0; ; trial++) {
    const { device, size, views, timings } = await studySpeed(TRIALS[trial], ['gjp-linear']);
    const { ms } = timings['gjp-linear']!;
    if (ms * views > TELLING_MS || trial === TRIALS.length - 1)
      return { device, voxelsPerSecond: (1000 * size ** 3) / ms, bytes };
  }
}
