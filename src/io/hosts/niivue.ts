// NiiVue describes every format by a NIfTI header, and keeps the voxels as the file stores them.
import { refuseOption } from '../../core/error.js';
import { affineOf, type Vec3 } from '../../core/vec.js';
import { hasVolume } from '../../volume/create-volume.js';
import type { Voxels, Warning } from '../../volume/volume.js';
import { clean, corrupt, cutShort, notAVolume } from '../errors.js';
import { unknownOrientation, unknownSpacing } from '../raster/finish-volume.js';
import { splitIntoSlices, type HostScan } from './host-scan.js';
import type { NiivueImage } from './import-volume.js';

/** As nifti-reader-js names the fields. */
interface NiivueHeader {
  dims: number[];
  pixDims: number[];
  datatypeCode: number;
  /** Rows, from the index to RAS. */
  affine: number[][];
  qform_code: number;
  sform_code: number;
  scl_slope: number;
  scl_inter: number;
  xyzt_units: number;
  getQformMat(): number[][];
}

const RGB_AND_RGBA = [128, 2304];
/** Of NiiVue's `ImageType`. */
const NHDR_AND_NRRD = [6, 7];
/** By NIfTI's codes for metres and micrometres. NiiVue leaves the affine in the file's unit. */
const MILLIMETRES: Record<number, number> = { 1: 1000, 3: 0.001 };

/** What NiiVue puts in the place of an affine that it lacks: the voxel sizes, with no turn and no offset. */
const isBare = (affine: number[][]): boolean => affine.every((row, i) => row.every((value, j) => i === j || !value));

function niftiAffine(name: string, header: NiivueHeader, warnings: Warning[]): number[][] {
  if (!isBare(header.affine)) return header.affine;
  // A qform that turns by 180° can round to just over unit length, where NiiVue gives up on it.
  if (header.qform_code > header.sform_code) return header.getQformMat();
  if (header.sform_code <= 0) warnings.push(unknownOrientation(name, 'gives no orientation'));
  return header.affine;
}

function nrrdAffine(name: string, { affine, pixDims, sform_code }: NiivueHeader, warnings: Warning[]): number[][] {
  // With no space directions, NiiVue's affine has voxels of 1 mm whatever the spacings are. Our reader takes LPS.
  if (sform_code <= 0) {
    const [x, y, z] = pixDims.slice(1, 4).map((step) => step || 1);
    warnings.push(unknownOrientation(name, 'gives no directions in an anatomical space'));
    if ([x, y, z].every((step) => step === 1) || !pixDims.slice(1, 4).every(Boolean))
      warnings.push(unknownSpacing(name));
    return [-x, -y, z].map((step, i) => [0, 1, 2, 3].map((j) => (i === j ? step : 0)));
  }
  // NiiVue takes directions in no anatomical space as RAS, and keeps no sign of that. Such a file is seldom more than a
  // voxel size, whereas a scanner's has an origin.
  if (isBare(affine) && affine.every((row, i) => row[i] > 0))
    warnings.push(unknownOrientation(name, 'may name no anatomical space, which NiiVue takes as RAS'));
  return affine;
}

function gridOfHeader(name: string, header: NiivueHeader, rows: number[][]): number[] {
  const mm = MILLIMETRES[header.xyzt_units & 7] ?? 1;
  const [x, y, z, origin] = [0, 1, 2, 3].map((j) => [-mm, -mm, mm].map((toLps, i) => toLps * rows[i][j] + 0) as Vec3);
  const indexToWorld = affineOf(x, y, z, origin);
  if (!indexToWorld.every(Number.isFinite) || !hasVolume(indexToWorld)) throw corrupt(name, 'has no usable affine');
  return indexToWorld;
}

export function niivueScan(image: NiivueImage): HostScan {
  const [header, voxels] = [image.hdr as NiivueHeader | null, image.img as Voxels | undefined];
  if (!header || !voxels?.length) refuseOption('The image holds no voxels. Wait until it has loaded.');
  const name = clean(image.name ?? '') || 'The image';
  const dims = header.dims.slice(1, 4) as Vec3;
  if (RGB_AND_RGBA.includes(header.datatypeCode)) throw notAVolume(name, 'has colour voxels', 'A CT has none.');
  if (dims.includes(1)) throw notAVolume(name, 'is a single slice');

  const count = dims[0] * dims[1] * dims[2];
  const start = (image.frame4D ?? 0) * count;
  if (voxels.length < start + count) throw cutShort(name);
  const rescale = { slope: header.scl_slope, intercept: header.scl_inter };
  const slices = splitIntoSlices(voxels.subarray(start), dims, rescale);
  // NiiVue widens 32 and 64-bit integers to float64 and leaves the last one 0, which would be a speck of water.
  if (voxels instanceof Float64Array && voxels.length === start + count && voxels.at(-1) === 0) {
    const last = slices.at(-1)!;
    last.samples = last.samples.slice().copyWithin(-1, -2);
  }
  const warnings: Warning[] = [];
  const rows = (NHDR_AND_NRRD.includes(image.imageType!) ? nrrdAffine : niftiAffine)(name, header, warnings);
  return { name, description: name, dims, indexToWorld: gridOfHeader(name, header, rows), slices, warnings };
}
