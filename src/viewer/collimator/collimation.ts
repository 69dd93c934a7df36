import { refuseOption } from '../../core/error.js';
import { isRecord } from '../check.js';

export const BLADES = ['left', 'right', 'top', 'bottom'] as const;
export type Blade = (typeof BLADES)[number];

/** Millimetres in the plane of the isocentre: from it outward to each blade's edge, and across a round field about it. */
export type Collimation = Record<Blade, number> & { diameter?: number };

export function checkCollimation(value: unknown): Collimation {
  const { left, right, top, bottom, diameter } = (isRecord(value) ? value : {}) as Collimation;
  const isOpen = left + right > 0 && top + bottom > 0 && (diameter === undefined || diameter > 0);
  if (!isOpen || ![left, right, top, bottom, diameter ?? 0].every(Number.isFinite))
    refuseOption('collimation must be { left, right, top, bottom, diameter? } in millimetres, and leave an opening.');
  return { left, right, top, bottom, diameter };
}
