import { createPacer } from '../../core/event-loop.js';
import type { AirWaterLevels, Volume } from '../volume.js';
import { fitsInt16, writeHu } from './rescale.js';
import { isAboutLevels } from './warnings.js';

const CHUNK = 2 ** 20;

/** A copy of a volume in which these values of its file are air and water, made without blocking the page. */
export async function withLevels(volume: Volume, levels: AirWaterLevels, signal?: AbortSignal): Promise<Volume> {
  const before = volume.levels;
  const inVolume = (value: number): number =>
    before ? (1000 * (value - before.water)) / (before.water - before.air) : value;
  const from = { air: inVolume(levels.air), water: inVolume(levels.water) };
  const pace = createPacer(signal);
  let fits = true;
  for (let start = 0; fits && start < volume.data.length; start += CHUNK) {
    await pace();
    fits = fitsInt16(volume.data.subarray(start, start + CHUNK), from);
  }
  const data = new (fits ? Int16Array : Float32Array)(volume.data.length);
  for (let start = 0; start < data.length; start += CHUNK) {
    await pace();
    writeHu(volume.data.subarray(start, start + CHUNK), data.subarray(start), from);
  }
  return {
    ...volume,
    data,
    unit: 'hu',
    levels,
    warnings: volume.warnings.filter((warning) => !isAboutLevels(warning)),
  };
}
