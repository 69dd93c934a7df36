// What the description on a TIFF's first page says of its stack: ImageJ's, OME's (ome-model.readthedocs.io) or tifffile's.
import type { Warning } from '../../volume/volume.js';
import { corrupt, unsupported } from '../errors.js';
import { millimetresIn, numberOf, product } from '../raster/text-header.js';
import type { Rescale } from '../raster/voxel-store.js';
import { xmlElements } from '../raster/xml.js';
import type { TiffPage } from './pages.js';

/** Where a slice is: in the described file, unless another is named. */
export interface SlicePlace {
  page: number;
  fileName?: string;
}

export interface StackDescription {
  /** Of the first channel and time point. */
  slices: SlicePlace[];
  channels: number;
  /** How many stacks there are in all: channels, time points and images. */
  volumes: number;
  /** Millimetres, and NaN where they are not given. */
  spacing: number[];
  /** The shape of a voxel whose unit is not given. */
  proportions?: number[];
  rescale?: Rescale;
  /** The other files that hold parts of it. */
  fileNames?: string[];
  warnings?: Warning[];
}

const MAX_SLICES = 2 ** 16;
const UNKNOWN = [NaN, NaN, NaN];

function listSlices(name: string, count: number, placeOf: (z: number) => SlicePlace): SlicePlace[] {
  if (!(Number.isInteger(count) && count > 0 && count <= MAX_SLICES))
    throw corrupt(name, `claims to have ${count} slices`);
  return Array.from({ length: count }, (_, z) => placeOf(z));
}

const toMillimetres = (length: number, unit = ''): number =>
  length * (/^in(ch(es)?)?$/.test(unit) ? 25.4 : /\p{L}/u.test(unit) ? (millimetresIn(unit) ?? NaN) : NaN);

function fromImageJ(name: string, { description, resolution }: TiffPage, pageCount: number): StackDescription {
  const lines = description.split(/\r?\n/).map((line) => line.split('=', 2).map((part) => part.trim()));
  const fields: Record<string, string | undefined> = Object.fromEntries(lines);
  const number = (key: string): number => numberOf(fields[key] ?? '');
  const [channels, frames] = ['channels', 'frames'].map((key) => number(key) || 1);
  const images = Math.max(pageCount, number('images') || 0);
  const count = images / channels / frames;
  const isSeries = count === 1 && frames > 1;
  const message = `${name} calls its ${frames} pages time points. They are taken for slices.`;

  // ImageJ writes µ as an escape. It leaves out a spacing of 1, but also one that was never set.
  const units = ['unit', 'yunit', 'zunit'].map((key) => (fields[key] ?? fields.unit)?.replace(/\\u00b5/i, 'µ'));
  const isForPrint = /^inch/.test(units[0] ?? '') && [72, 96, 300].includes(resolution[0]);
  const steps = [1 / resolution[0], 1 / resolution[1], Math.abs(number('spacing'))];
  return {
    slices: listSlices(name, isSeries ? frames : count, (z) => ({ page: z * channels })),
    channels,
    volumes: channels * (isSeries ? 1 : frames),
    spacing: isForPrint ? UNKNOWN : steps.map((step, axis) => toMillimetres(step, units[axis])),
    proportions: isForPrint || resolution[0] === 72 ? undefined : steps.map((step) => step / steps[0]),
    // A straight line as the calibration is how ImageJ stores signed 16 bits.
    rescale: fields.cf === '0' && number('c1') ? { slope: number('c1'), intercept: number('c0') || 0 } : undefined,
    warnings: isSeries ? [{ code: 'doubtful-values', message }] : [],
  };
}

function fromOme(name: string, xml: string, pageCount: number): StackDescription {
  const images = xmlElements(xml, 'Pixels');
  const [{ attributes, content }] = images;
  const sizeOf = (axis: string): number => Number(attributes[`Size${axis}`] ?? 1);
  const perPixel = Number(xmlElements(content, 'Channel')[0]?.attributes.SamplesPerPixel) || 1;
  const sizes: Record<string, number> = { Z: sizeOf('Z'), C: Math.ceil(sizeOf('C') / perPixel), T: sizeOf('T') };
  const order = [...(attributes.DimensionOrder ?? 'XYZCT').slice(2)];
  const strideOf = (axis: string): number => product(order.slice(0, order.indexOf(axis)).map((each) => sizes[each]));

  // Each TiffData puts a run of planes, counted in the dimension order, on a run of one file's pages.
  const runs = xmlElements(content, 'TiffData').map(({ attributes: data, content: inner }) => ({
    first: order.reduce((sum, axis) => sum + Number(data[`First${axis}`] ?? 0) * strideOf(axis), 0),
    count: Number(data.PlaneCount ?? data.NumPlanes ?? (data.IFD === undefined ? Infinity : 1)),
    page: Number(data.IFD ?? 0),
    fileName: xmlElements(inner, 'UUID')[0]?.attributes.FileName,
  }));
  const fileNames = [...new Set(runs.flatMap(({ fileName }) => fileName ?? []))];
  function placeOf(z: number): SlicePlace {
    const plane = z * strideOf('Z');
    if (!runs.length) return { page: plane };
    const run = runs.findLast(({ first, count }) => plane >= first && plane < first + count);
    if (!run) throw corrupt(name, `does not say where its slice ${z + 1} of ${sizes.Z} is`);
    // A lone file names itself, and may have been renamed since.
    return {
      page: run.page + plane - run.first,
      fileName: fileNames.length > 1 || !pageCount ? run.fileName : undefined,
    };
  }
  const lengthOf = (key: string): number => toMillimetres(Number(attributes[key]), attributes[`${key}Unit`] ?? 'µm');
  return {
    slices: listSlices(name, sizes.Z, placeOf),
    channels: sizes.C,
    volumes: sizes.C * sizes.T * images.length,
    spacing: ['X', 'Y', 'Z'].map((axis) => lengthOf(`PhysicalSize${axis}`)),
    fileNames,
  };
}

/** tifffile notes an array's shape. With two axes besides the page's own, the pages are not one stack. */
function checkShape(name: string, { description }: TiffPage, pageCount: number): void {
  const shape = /^\{"shape": \[([\d, ]+)\]/
    .exec(description)?.[1]
    .split(',')
    .map(Number)
    .filter((n) => n > 1);
  if (shape && shape.length > 3 && shape[0] < pageCount) {
    throw unsupported(
      name,
      `holds an array of ${shape.join(' × ')}, which is no single stack`,
      'Save one volume a file.',
    );
  }
}

/** `companion` is the text of the OME file to which the first page refers. */
export function describeStack(name: string, pages: TiffPage[], companion?: string): StackDescription {
  const [first] = pages;
  const xml = companion ?? first.description;
  if (/<(\w+:)?OME[\s>]/.test(xml) && xmlElements(xml, 'Pixels').length)
    return fromOme(name, xml, companion ? 0 : pages.length);
  if (/^(ImageJ|SCIFIO)=/.test(first.description)) return fromImageJ(name, first, pages.length);
  checkShape(name, first, pages.length);
  return { slices: listSlices(name, pages.length, (page) => ({ page })), channels: 1, volumes: 1, spacing: UNKNOWN };
}
