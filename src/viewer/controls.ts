import { refuseOption } from '../core/error.js';
import { oneOf } from './check.js';

export const CONTROLS = [
  'open',
  'save',
  'views',
  'angles',
  'presets',
  'tools',
  'overlay',
  'inset',
  'slices',
  'settings',
  'add',
  'bodies',
  'xrays',
  'beams',
] as const;

/** A part of the viewer that the host can leave out. */
export type Control = (typeof CONTROLS)[number];

/** From a list, or from names between spaces. No text at all means every control, as on a <video>. */
export function checkControls(value: unknown): Control[] {
  if (value === true || value === '' || value === 'all') return [...CONTROLS];
  if (value === false || value === 'none') return [];
  const names = typeof value === 'string' ? value.split(/[\s,]+/).filter(Boolean) : value;
  if (!Array.isArray(names)) refuseOption('controls must be a list of names, "all" or "none".');
  return [...new Set(names.map((name) => oneOf(`The control "${String(name)}"`, name, CONTROLS)))];
}
