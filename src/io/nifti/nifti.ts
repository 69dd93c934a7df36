// NIfTI-1 and NIfTI-2, after nifti1.h and nifti2.h, and their ancestor Analyze 7.5.
import { mat4 } from 'gl-matrix';
import { affineOf, dot, length, scale, type Vec3 } from '../../core/vec.js';
import { hasVolume } from '../../volume/create-volume.js';
import type { Warning } from '../../volume/volume.js';
import { inflated } from '../containers/inflate.js';
import { withReader, type Reader } from '../bytes/reader.js';
import { hasMagic, viewOf, type Source } from '../bytes/source.js';
import { corrupt, notAVolume, unsupported } from '../errors.js';
import { unknownOrientation, unknownSpacing } from '../raster/finish-volume.js';
import { checkSizes, skipTo, type Raster } from '../raster/read-raster.js';
import type { SampleType } from '../raster/samples.js';
import { product } from '../raster/text-header.js';
import { formConflict } from './compare-forms.js';

type Field = [offset: number, type: 'Uint8' | 'Int16' | 'Int32' | 'BigInt64' | 'Float32' | 'Float64', count?: number];

// Each field's place in version 1, then in version 2.
// prettier-ignore
const FIELDS = {
  dim:       [[40, 'Int16', 8],     [16, 'BigInt64', 8]],
  intent:    [[68, 'Int16'],        [504, 'Int32']],
  datatype:  [[70, 'Int16'],        [12, 'Int16']],
  pixdim:    [[76, 'Float32', 8],   [104, 'Float64', 8]],
  voxOffset: [[108, 'Float32'],     [168, 'BigInt64']],
  scaling:   [[112, 'Float32', 2],  [176, 'Float64', 2]],
  units:     [[123, 'Uint8'],       [500, 'Int32']],
  formCodes: [[252, 'Int16', 2],    [344, 'Int32', 2]],
  qform:     [[256, 'Float32', 6],  [352, 'Float64', 6]],
  sform:     [[280, 'Float32', 12], [400, 'Float64', 12]],
} satisfies Record<string, [Field, Field]>;

type Header = Record<keyof typeof FIELDS, number[]>;

// prettier-ignore
const TYPES: Record<number, SampleType> = {
  2: 'uint8', 4: 'int16', 8: 'int32', 16: 'float32', 64: 'float64',
  256: 'int8', 512: 'uint16', 768: 'uint32', 1024: 'int64', 1280: 'uint64',
};
// prettier-ignore
const OTHER_TYPES: Record<number, string> = {
  1: 'one-bit', 32: 'complex', 128: 'colour', 1536: '128-bit', 1792: 'complex', 2048: 'complex', 2304: 'colour',
};
const MILLIMETRES: Record<number, number> = { 1: 1000, 3: 0.001 };

/** The header's size, which tells the version and the byte order, or undefined if this is not NIfTI. */
export function niftiLayout(head: Uint8Array): { size: number; isBigEndian: boolean } | undefined {
  if (head.length < 4) return undefined;
  const isBigEndian = head[0] === 0;
  const size = viewOf(head).getInt32(0, !isBigEndian);
  return size === 348 || size === 540 ? { size, isBigEndian } : undefined;
}

function fromQuaternion({ qform, pixdim }: Header, [dx, dy, dz]: Vec3): number[] {
  // Rounding to float32 leaves a turn of 180° a little off the unit sphere, on either side.
  const squares = dot(qform as Vec3, qform as Vec3);
  const a = 1 - squares < 1e-7 ? 0 : Math.sqrt(1 - squares);
  const [b, c, d] = scale(qform as Vec3, a ? 1 : 1 / Math.sqrt(squares));
  const steps: Vec3 = [dx, dy, pixdim[0] < 0 ? -dz : dz];
  return mat4.fromRotationTranslationScale(new Array<number>(16), [b, c, d, a], qform.slice(3), steps) as number[];
}

const isUsable = (affine: number[]): boolean => affine.every(Number.isFinite) && hasVolume(affine);

function indexToRas(name: string, header: Header, isAnalyze: boolean, mm: number, warnings: Warning[]): number[] {
  const [hasQform, hasSform] = header.formCodes.map((code) => code > 0 && !isAnalyze);
  const steps = header.pixdim.slice(1, 4);
  const spacing = steps.map((step) => Math.abs(step) || 1) as Vec3;
  const qform = fromQuaternion(header, spacing);
  const [x, y, z, origin] = [0, 1, 2, 3].map((i) => [0, 4, 8].map((row) => header.sform[row + i]) as Vec3);
  const sform = affineOf(x, y, z, origin);

  if (hasSform && isUsable(sform)) {
    const conflict = hasQform && isUsable(qform) && formConflict(sform, qform, mm);
    if (conflict) {
      const message = `${name} has an sform and a qform that ${conflict}. The sform is used: check how the scan lies.`;
      warnings.push({ code: 'conflicting-orientation', message });
    }
    // Some writers set pixdim and leave the sform an identity. An sform of any other scale is taken to be intended.
    const isOne = (step: number): boolean => Math.abs(step - 1) < 1e-3;
    if ([x, y, z].map(length).every(isOne) && spacing.every(Number.isFinite) && !spacing.every(isOne)) {
      const size = spacing.map((step) => Number(step.toPrecision(4))).join(' × ');
      const message = `${name} has voxels of ${size} by its pixdim, but of 1 by its sform. The sform is used: check the scale.`;
      warnings.push({ code: 'doubtful-spacing', message });
    }
    return sform;
  }
  if (!steps.every(Boolean)) warnings.push(unknownSpacing(name));
  if (hasQform && isUsable(qform)) {
    if (steps.some((step) => step < 0)) warnings.push(unknownOrientation(name, 'has a negative voxel size'));
    return qform;
  }
  warnings.push(
    unknownOrientation(name, isAnalyze ? 'is Analyze 7.5, which gives no orientation' : 'has no usable sform or qform'),
  );
  // Analyze's x runs to the patient's left by custom.
  return affineOf([isAnalyze ? -spacing[0] : spacing[0], 0, 0], [0, spacing[1], 0], [0, 0, spacing[2]], [0, 0, 0]);
}

/** `ct.hdr.gz` goes with `ct.img.gz`, and `CT.HDR` with `CT.IMG`. */
function imageNameOf(header: string): string {
  const [, stem, suffix, gz = ''] = /([^/]*?)(\.hdr)?(\.gz)?$/i.exec(header.slice(header.lastIndexOf('/') + 1))!;
  return stem + (suffix === '.HDR' ? '.IMG' : '.img') + gz;
}

async function gunzipIfNeeded(file: Source, bytes: number): Promise<Source> {
  const isGzip = file.size !== bytes && hasMagic(await withReader(file, true, (r) => r.peek(3)), '\x1f\x8b\x08');
  return isGzip ? inflated(file, 'gzip') : file;
}

export async function readNiftiHeader(reader: Reader): Promise<Raster> {
  const { name } = reader.source;
  const { size, isBigEndian } = niftiLayout(await reader.peek(4))!;
  const bytes = await reader.read(size);
  const version = size === 348 ? 1 : 2;
  const [isSingle, isPair] = ['n+', 'ni'].map((magic) => hasMagic(bytes, magic + version, version === 1 ? 344 : 4));
  const isAnalyze = !isSingle && !isPair;
  if (isAnalyze && version === 2) throw corrupt(name, 'has a damaged NIfTI-2 signature');

  const view = viewOf(bytes);
  const read = ([offset, type, length = 1]: Field): number[] =>
    Array.from({ length }, (_, i) =>
      Number(view[`get${type}`](offset + (i * Number(/\d+/.exec(type))) / 8, !isBigEndian)),
    );
  const header = Object.fromEntries(Object.entries(FIELDS).map(([key, at]) => [key, read(at[version - 1])])) as Header;
  const { dim, intent, datatype, voxOffset, scaling, units } = header;

  if (!isAnalyze && intent[0] >= 3000 && intent[0] < 3100) throw notAVolume(name, 'is a CIFTI matrix, not a volume');
  if (!(dim[0] >= 1 && dim[0] <= 7)) throw corrupt(name, `has a header with ${dim[0]} dimensions`);
  const sizes = dim.slice(1, 1 + dim[0]).map((length, axis) => (axis > 2 && length === 0 ? 1 : length));
  const dims = checkSizes(name, sizes);
  const type = TYPES[datatype[0]];
  if (OTHER_TYPES[datatype[0]]) throw unsupported(name, `has ${OTHER_TYPES[datatype[0]]} voxels, which no CT has`);
  if (!type) throw corrupt(name, `has the unknown NIfTI data type ${datatype[0]}`);

  const warnings: Warning[] = [];
  const mm = (!isAnalyze && MILLIMETRES[units[0] & 7]) || 1;
  const rasToLps = [-mm, -mm, mm, 1];
  const isScaled = Number.isFinite(scaling[0]) && scaling[0] !== 0;
  return {
    dims,
    channels: 1,
    volumes: product(sizes.slice(3)),
    type,
    isBigEndian,
    rescale: isScaled ? { slope: scaling[0], intercept: Number.isFinite(scaling[1]) ? scaling[1] : 0 } : undefined,
    indexToWorld: indexToRas(name, header, isAnalyze, mm, warnings).map((value, i) => value * rasToLps[i % 4] + 0),
    warnings,
    dataFiles: isSingle ? [] : [imageNameOf(name)],
    locate: async (file, length) =>
      isSingle
        ? skipTo(file, Math.max(Math.floor(voxOffset[0]), size + 4), length)
        : skipTo(await gunzipIfNeeded(file, length), Math.max(Math.floor(voxOffset[0]), -1), length),
  };
}
