// One small, lopsided scan, written in the ways that other viewers' loaders treat differently.
import { ctSlice, dicom, type Attributes } from '../../io/support/dicom.js';
import { niftiHeader } from '../../io/support/nifti.js';

const DIMS = [22, 18, 13];
const [WIDTH, HEIGHT, DEPTH] = DIMS;
const AREA = WIDTH * HEIGHT;

/** An ellipsoid of tissue in air, with a bone and a lung on no plane of symmetry. Every value is even. */
const HU = Array.from({ length: AREA * DEPTH }, (_, n) => {
  const [x, y, z] = [n % WIDTH, Math.floor(n / WIDTH) % HEIGHT, Math.floor(n / AREA)];
  if (Math.hypot((x - 10) / 8, (y - 9) / 6, (z - 6) / 5) > 1) return -1000;
  if (Math.hypot(x - 6, y - 7, z - 4) < 2.5) return 1200;
  return Math.hypot(x - 13, y - 10, z - 8) < 2.5 ? -800 : 2 * ((n * 7) % 23);
});

/** Three orthonormal directions, none along an axis, and the voxel's steps along them. */
const [U, V, W] = [
  [2, 6, 3],
  [-3, -2, 6],
  [6, -3, 2],
].map((axis) => axis.map((part) => part / 7));
const times = (axis: number[], factor: number) => axis.map((part) => part * factor);
const STEPS = [times(U, 2), times(V, 3), times(W, 5)];
const ORIGIN = [-40, 25, 310];

const join = (header: Uint8Array | string, voxels: ArrayBufferView) =>
  Buffer.concat([Buffer.from(header), Buffer.from(voxels.buffer)]);
const sform = (steps: number[][], scale = 1) =>
  times(
    [0, 1, 2].flatMap((row) => [...steps.map((step) => step[row]), ORIGIN[row]]),
    scale,
  );

function nifti(voxels: ArrayBufferView, fields: object) {
  const header = niftiHeader({ dims: DIMS, pixdim: [1, 2, 3, 5], sform: sform(STEPS), ...fields });
  new DataView(header.buffer).setInt16(72, (8 * voxels.byteLength) / HU.length, true);
  return join(header, voxels);
}

function nrrd(voxels: ArrayBufferView, type: string, space: string, steps = STEPS) {
  const fields = `type: ${type}\ndimension: 3\nspace: ${space}\nsizes: ${DIMS.join(' ')}\nendian: little\nencoding: raw`;
  const grid = `space directions: ${steps.map((step) => `(${step})`).join(' ')}\nspace origin: (${ORIGIN})`;
  return join(`NRRD0004\n${fields}\n${grid}\n\n`, voxels);
}

const FLIPPED = [times(U, -2), STEPS[1], STEPS[2]];
const halved = Uint16Array.from(HU, (hu) => (hu + 1024) / 2);

export const RASTERS = {
  'oblique.nii': nifti(Int16Array.from(HU), {}),
  'unsigned-scaled-flipped.nii': nifti(halved, { datatype: 512, scaling: [2, -1024], sform: sform(FLIPPED) }),
  'int32-in-metres.nii': nifti(Int32Array.from(HU), {
    datatype: 8,
    units: 1,
    pixdim: [1, 0.002, 0.003, 0.005],
    sform: sform(STEPS, 0.001),
  }),
  // In float32, the squares of this quaternion add up to just over 1.
  'half-turn-qform.nii': nifti(Int16Array.from(HU), { sform: null, qform: [0, 0.6, 0.8, ...ORIGIN] }),
  'lps.nrrd': nrrd(Int16Array.from(HU), 'short', 'left-posterior-superior'),
  'ras-flipped.nrrd': nrrd(Float32Array.from(HU), 'float', 'right-anterior-superior', FLIPPED),
  'plus-1024.nrrd': nrrd(
    Uint16Array.from(HU, (hu) => hu + 1024),
    'ushort',
    'left-posterior-superior',
  ),
};

/** As vtk.js writes it: the first voxel is not at index 0, and the direction is axis by axis. It equals lps.nrrd. */
export const VTI = `<VTKFile type="ImageData" version="0.1" byte_order="LittleEndian" header_type="UInt32">
<ImageData WholeExtent="4 25 0 17 0 12" Origin="${ORIGIN.map((mm, i) => mm - 4 * STEPS[0][i]).join(' ')}" Spacing="2 3 5" Direction="${[U, V, W].flat().join(' ')}">
<Piece Extent="4 25 0 17 0 12"><PointData Scalars="ct"><DataArray type="Int16" Name="ct" format="ascii">${HU.join(' ')}</DataArray></PointData><CellData/></Piece>
</ImageData></VTKFile>`;

const decimals = (values: number[]) => values.map((value) => value.toFixed(7));
const at = (k: number, step = STEPS[2]) => ({ '00200032': ['DS', decimals(ORIGIN.map((mm, i) => mm + k * step[i]))] });

function stored(k: number, slope: number, intercept: number, Type: any = Uint16Array) {
  return {
    '00280103': ['US', Type === Int16Array ? 1 : 0],
    '00281052': ['DS', intercept],
    '00281053': ['DS', slope],
    '7fe00010': ['OW', Type.from(HU.slice(k * AREA, (k + 1) * AREA), (hu) => (hu - intercept) / slope)],
  };
}

function series(changes: (k: number) => object = () => ({}), order = [...Array(DEPTH).keys()]) {
  const common = {
    '00200037': ['DS', decimals([...U, ...V])],
    '00280010': ['US', HEIGHT],
    '00280011': ['US', WIDTH],
    '00280101': ['US', 16],
    '00280102': ['US', 15],
  };
  return order.map((k) =>
    dicom(ctSlice(k, { ...common, ...at(k), ...stored(k, 2, -1024), ...changes(k) } as Attributes)),
  );
}

function padded(k: number) {
  const slice = stored(k, 1, -1024);
  slice['7fe00010'][1].fill(4000, 0, WIDTH);
  return { ...slice, '00280120': ['US', 4000] };
}

/** Series that Cornerstone3D's own grid and voxels describe truly. */
export const REGULAR_SERIES = {
  'oblique-unsigned': series(),
  'reversed-signed': series((k) => ({ ...at(-k), ...stored(k, 1, 0, Int16Array) })),
  'slope-per-slice': series((k) => stored(k, k % 2 ? 0.5 : 2, -1000 - 2 * k)),
};

export const SERIES = {
  ...REGULAR_SERIES,
  'gantry-tilt': series((k) =>
    at(
      k,
      STEPS[2].map((mm, i) => mm + 1.5 * V[i]),
    ),
  ),
  'missing-slice': series(undefined, [0, 1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12]),
  shuffled: series(undefined, [3, 0, 12, 5, 1, 9, 7, 2, 11, 4, 8, 6, 10]),
  'padding-above-bone': series(padded),
  'slice-twice': series((k) => at(k === 4 ? 3 : k)),
  // Read one by one, as by a stack viewport, the first slice gets a narrower array than the rest.
  'first-slice-narrow': series((k) =>
    k ? {} : { ...stored(k, 1, 0), '7fe00010': ['OW', new Uint16Array(AREA).fill(9)] },
  ),
};
