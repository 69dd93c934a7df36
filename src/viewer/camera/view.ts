import type { Vec3 } from '../../core/vec.js';

/** The viewer's camera, in the user's terms: degrees, and millimetres in DICOM patient space. */
export interface View {
  /** Which three of the six angles count. */
  machine: 'c-arm' | 'linac';
  /** LAO is positive, RAO negative. */
  primary: number;
  /** Cranial is positive, caudal negative. */
  secondary: number;
  /** Of the C-arm's detector, in its own plane. */
  roll: number;
  gantry: number;
  collimator: number;
  couch: number;
  /** Swaps the picture's left and right. */
  mirror: boolean;
  /** A parallel beam in place of the cone. */
  parallel: boolean;
  sourceToIsocenter: number;
  sourceToDetector: number;
  /** With null, the middle of the scan. */
  isocenter: Vec3 | null;
  /** What the picture's shorter side spans at the isocentre. With null, the whole scan. */
  fieldOfView: number | null;
  /** From the isocentre to the middle of the picture, to the right and down, measured at the isocentre. */
  pan: [number, number];
}

/** A view's name, angles as text, or the fields to change. */
export type ViewInput = string | Partial<View>;

export const DEFAULT_VIEW: View = {
  machine: 'c-arm',
  primary: 0,
  secondary: 0,
  roll: 0,
  gantry: 0,
  collimator: 0,
  couch: 0,
  mirror: false,
  parallel: false,
  sourceToIsocenter: 1000,
  sourceToDetector: 1500,
  isocenter: null,
  fieldOfView: null,
  pan: [0, 0],
};

/** The fields that suit one scan only. */
export const UNPLACED: Partial<View> = { isocenter: null, fieldOfView: null, pan: [0, 0] };
