// A radiotherapy plan as plain data. Angles and axes are those of IEC 61217. Names come from files: show them as text.
import type { Vec3 } from '../core/vec.js';
import type { Vec2 } from '../geometry/fields.js';
import type { Geometry } from '../geometry/geometry.js';
import type { PatientPosition } from '../geometry/linac.js';
import type { Roi } from '../io/structure-set/structure-set.js';
import type { Volume, Warning } from '../volume/volume.js';

/** A pair of jaws, or one layer of a multileaf collimator (MLC). */
export interface LimitingDevice {
  /** As in the file: `X`, `ASYMY`, `MLCX`, `MLCX2` and so on. */
  type: string;
  /** The collimator's axis along which it travels. */
  axis: 'x' | 'y';
  /** Only an MLC has these: the sides of its leaves along the other axis, one more than it has pairs. */
  boundaries?: number[];
}

/** A block, or the opening of an applicator. */
export interface Block {
  /** An aperture is open inside its outline, and a shield outside it. */
  isAperture: boolean;
  outline: Vec2[];
}

/**
 * The machine's whole state, with values carried over from earlier control points. Like a block's outline, positions
 * are millimetres in the isocentre plane, along the collimator's axes.
 */
export interface ControlPoint {
  gantry: number;
  collimator: number;
  /** The patient support's angle, plus the table top's eccentric angle. */
  couch: number;
  isocenter: Vec3;
  /** For each of the beam's devices: all of the negative bank, then all of the positive one. */
  positions: number[][];
  /** Degrees by which each angle grows on the way to the next control point. */
  travel: { gantry: number; collimator: number; couch: number };
}

export interface Beam {
  /** Its key in the plan, not an index. */
  number: number;
  name: string;
  /** Whether it is for setup or imaging, not for treatment. */
  isSetup: boolean;
  /** `PHOTON` or `ELECTRON`; empty if the plan does not say. */
  radiation: string;
  machine: string;
  sourceToIsocenter: number;
  patientPosition: PatientPosition;
  devices: LimitingDevice[];
  blocks: Block[];
  controlPoints: ControlPoint[];
}

/** An RT Image that belongs to a plan. */
export interface PlanImage {
  /** The whole DICOM file. */
  file: File;
  label: string;
  beamNumber?: number;
  /** One, or one for each frame where the gantry moves. What the file leaves out is taken from its beam. */
  views: Geometry[];
}

export interface Plan {
  /** The SOP Instance UID. */
  uid: string;
  label: string;
  beams: Beam[];
  /** Those of its structure set, if that is among the files. */
  structures: Roi[];
  /** What to pass as `loadVolume`'s `series` for its CT, if that is among the files. */
  series?: string;
  images: PlanImage[];
  /** Its patient, study and frame of reference. */
  dicom: NonNullable<Volume['dicom']>;
  warnings: Warning[];
}

/** Whether the beam's devices close the field on all four sides. If not, it has no outline. */
export const hasField = ({ devices, blocks }: Beam): boolean =>
  blocks.some(({ isAperture }) => isAperture) ||
  devices.some(({ boundaries }) => boundaries) ||
  new Set(devices.map(({ axis }) => axis)).size === 2;
