// The air and water levels that the host or the user chose. They belong to one scan.
import { refuseOption } from '../../core/error.js';
import type { AirWaterLevels } from '../../volume/volume.js';
import { isRecord } from '../check.js';
import type { Context, OpenScan, ScanRequest, State } from '../state.js';

export function checkLevels(value: unknown): AirWaterLevels {
  const { air, water } = isRecord(value) ? value : ({} as Record<string, unknown>);
  const isValid = Number.isFinite(air) && Number.isFinite(water) && air !== water;
  return isValid
    ? ({ air, water } as AirWaterLevels)
    : refuseOption('levels must be { air, water }: two different numbers.');
}

/** Levels that are set while a scan loads, or before, are meant for that one. */
export const levelsFor = ({ levels, levelsRequest }: State, request: ScanRequest): AirWaterLevels | undefined =>
  !levelsRequest || levelsRequest === request ? levels : undefined;

export async function applyLevels(
  scan: OpenScan,
  levels: AirWaterLevels | undefined,
  signal: AbortSignal,
): Promise<OpenScan> {
  const { original = scan.volume } = scan;
  if (!levels) return { ...scan, volume: original, original: undefined };
  const { withLevels } = await import('../../volume/levels/with-levels.js');
  const volume = await withLevels(original, levels, signal);
  signal.throwIfAborted();
  return { ...scan, volume, original };
}

/** Rescales the open scan whenever the levels change. */
export function followLevels({ state, set, follow }: Context): void {
  follow(['levels', 'levelsRequest', 'request', 'scan'], async (signal) => {
    const { scan, levels, request } = state;
    if (!scan || scan.request !== request) return;
    // This starts the work again.
    if (levels && state.levelsRequest !== request) return set({ levelsRequest: request });
    if (levels === (scan.original && scan.volume.levels)) return;
    set({ scan: await applyLevels(scan, levels, signal), unit: undefined });
  });
}
