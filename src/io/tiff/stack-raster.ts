// A stack of TIFF pages as a raster, so that it is read as the other formats' numbers are.
import { affineOf, type Vec3 } from '../../core/vec.js';
import type { Warning } from '../../volume/volume.js';
import type { Chunks, Source } from '../bytes/source.js';
import { notAVolume } from '../errors.js';
import { unknownOrientation, unknownSpacing } from '../raster/finish-volume.js';
import { checkSizes, flatImage, type RasterFile } from '../raster/read-raster.js';
import type { StackDescription } from './description.js';
import type { TiffPage } from './pages.js';

export interface TiffStack {
  /** The file of the first slice, and its first page. */
  file: Source;
  first: TiffPage;
  description: StackDescription;
  /** Each gives a slice's page, and the name of its file. */
  slices: (() => Promise<[string, TiffPage]>)[];
  warnings: Warning[];
}

/** Where an axis has no size, the voxels are taken for cubes, as those of micro-CT are. */
function spacingOfStack(name: string, { spacing, proportions = [] }: StackDescription, warnings: Warning[]): Vec3 {
  const isLength = (mm: number): boolean => mm > 1e-9 && mm < 1e6;
  if (spacing.every(isLength)) return spacing as Vec3;
  const side = spacing.find(isLength);
  const warning = unknownSpacing(name);
  if (side) warning.message = warning.message.replace('1 mm is', `${Number(side.toPrecision(4))} mm is`);
  warnings.push(warning);
  return spacing.map((mm, axis) => (side ? [mm, side] : [proportions[axis], 1]).find(isLength)) as Vec3;
}

export function stackRaster({ file, first, description, slices, warnings: known }: TiffStack): RasterFile {
  const { name } = file;
  const { width, height, type } = first;
  const dims = checkSizes(name, [width, height, slices.length]);
  if (dims.includes(1)) throw flatImage(name, dims);
  const warnings = [...known, ...(description.warnings ?? [])];
  const [x, y, z] = spacingOfStack(name, description, warnings);
  warnings.push(unknownOrientation(name, 'is a TIFF, which gives no orientation'));
  const volumes = description.volumes * first.channels;
  if (volumes > 1) {
    const message = `${name} holds ${volumes} channels, time points or images. Only the first is opened.`;
    warnings.push({ code: 'first-volume-only', message });
  }
  if (first.isInverted) {
    const message = `${name} shows its lowest numbers as white. Its highest are still taken for the densest.`;
    warnings.push({ code: 'doubtful-values', message });
  }

  async function* open(): Chunks {
    for (const slice of slices) {
      const [fileName, page] = await slice();
      const [its, usual] = [page, first].map((each) => `${each.width} × ${each.height} in ${each.type}`);
      if (its !== usual)
        throw notAVolume(fileName, `has a page of ${its}, but the stack's first is ${usual}`, 'Leave it out.');
      const { buffer, byteOffset, byteLength } = await page.read();
      yield new Uint8Array(buffer, byteOffset, byteLength);
    }
  }
  const raster = {
    ...{
      dims,
      channels: 1,
      volumes: 1,
      type,
      isBigEndian: false,
      rescale: description.rescale,
      warnings,
      dataFiles: [],
    },
    indexToWorld: affineOf([x, 0, 0], [0, y, 0], [0, 0, z], [0, 0, 0]),
    locate: (): Source => ({ name, maxSize: Infinity, open }),
  };
  return { name, raster, dataFile: async () => file };
}
