import { clamp } from '../core/math.js';
import { LOOK_RANGES, resolveLook, type Look, type Preset } from '../radiograph/look.js';
import { isRecord } from './check.js';
import { msg } from './strings/translate.js';

/** A whole look, and the preset that it started from. */
export type ViewerLook = Look & { preset: Preset };

export const PRESET_NAMES: Record<Preset, string> = {
  radiograph: msg('Radiograph'),
  fluoroscopy: msg('Fluoroscopy'),
  bone: msg('Bone'),
  'soft-tissue': msg('Soft tissue'),
  integral: msg('Plain integral'),
};

export function checkLook(value: unknown): ViewerLook {
  const look = resolveLook(value);
  return { preset: ((isRecord(value) ? value.preset : value) ?? 'radiograph') as Preset, ...look };
}

export const DEFAULT_LOOK = checkLook('radiograph');

/** As on a reading station: to the right is a wider window, and down a darker picture. A step of 1 is a large one. */
export const dragWindow = (look: ViewerLook, [right, down]: [number, number]): ViewerLook => ({
  ...look,
  windowScale: clamp(look.windowScale * Math.exp(2 * right), ...LOOK_RANGES.windowScale),
  windowShift: clamp(look.windowShift + down * look.windowScale, ...LOOK_RANGES.windowShift),
});
