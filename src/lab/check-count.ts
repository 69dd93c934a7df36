import { refuseOption } from '../core/error.js';

export function checkCount(name: string, value: number, most: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  return refuseOption(`${name} must be a whole number from 1 to ${most}.`);
}
