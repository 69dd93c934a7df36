import type { Vec3 } from '../core/vec.js';

export type Voxels =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

/** `hu`: Hounsfield units, so density is max(0, 1 + value / 1000). `relative`: the value is the density. */
export type Unit = 'hu' | 'relative';

/** The values that air and water have in a file. */
export interface AirWaterLevels {
  air: number;
  water: number;
}

export interface Warning {
  /** Such as `uneven-slices`, `unknown-orientation` or `not-hounsfield`. */
  code: string;
  message: string;
}

/** By tag, as eight lower-case hexadecimal digits: a value as text, or the items of a sequence. */
export interface DicomAttributes {
  [tag: string]: string | DicomAttributes[];
}

/** A scan in DICOM patient space: LPS, millimetres. Nothing in the library writes to a volume's `data`. */
export interface Volume {
  /** One value a voxel, in `unit`, with any rescaling applied. x runs fastest, then y, then z. */
  data: Voxels;
  dims: Vec3;
  /** 16 numbers in column-major order, from a voxel's index to its centre. */
  indexToWorld: number[];
  unit: Unit;
  /** Where the file's values were rescaled: the two that became −1000 and 0 HU. */
  levels?: AirWaterLevels;
  /** Of a body from `cutStructure`: its densities lie on top of this one, which stayed behind. */
  baseDensity?: number;
  warnings: Warning[];
  /** The series description or the file's name. It comes from the file: show it as text. */
  description?: string;
  /** How the patient lay, as DICOM's Patient Position has it: `HFS`, `FFP` and so on. */
  patientPosition?: string;
  /** Of a DICOM series: what identifies it, and what an image derived from it should carry. */
  dicom?: {
    modality?: string;
    seriesUid?: string;
    studyUid?: string;
    frameOfReferenceUid?: string;
    patientName?: string;
    patientId?: string;
    /** The rest of the Patient, General Study and Patient Study modules. */
    patientStudy?: DicomAttributes;
  };
}

/** The most voxels that a volume may have. */
export const MAX_VOXELS = 2 ** 30;

/** The value of a voxel whose density is zero. */
export const emptyValue = (unit: Unit): number => (unit === 'hu' ? -1000 : 0);

/** A voxel's density. NaN and infinite values count as empty. */
export function densityOf(value: number, unit: Unit): number {
  if (!Number.isFinite(value)) return 0;
  return unit === 'hu' ? Math.max(0, 1 + value / 1000) : value;
}
