import type { Vec3 } from '../../src/core/vec.js';
import { cArm } from '../../src/geometry/c-arm.js';
import type { Geometry } from '../../src/geometry/geometry.js';

export const SCENES = {
  exact: 'The scan as it is',
  'no-table': 'After `removeTable`',
  'shepp-logan': 'Shepp-Logan, 256³',
};
export type SceneName = keyof typeof SCENES;

export const PIXELS = 512;
export const DETECTOR_MM = 600;
export const DISTANCES = { sourceToIsocenter: 1000, sourceToDetector: 1500 };
/** Times are the mean over these primary angles. */
export const ANGLES = [0, 40, 90];

export const benchView = (isocenter: Vec3, primary: number): Geometry =>
  cArm({
    isocenter,
    primary,
    secondary: 0,
    ...DISTANCES,
    width: PIXELS,
    height: PIXELS,
    pixelSize: DETECTOR_MM / PIXELS,
  });
