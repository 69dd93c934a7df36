// Cornerstone3D's own grid takes slices to be in order, evenly spaced and straight above each other. A tilted gantry
// or a missing slice would give a wrong picture, so the grid is made again from each slice's position.
import { refuseOption } from '../../core/error.js';
import { length, subtract, type Vec3 } from '../../core/vec.js';
import { hostGrid, refuseUnloaded } from '../../volume/from-host.js';
import type { Voxels } from '../../volume/volume.js';
import { gridOf, type StackGrid } from '../dicom/grid.js';
import { byHeight, placeSlices, type SlicePlane } from '../dicom/locations.js';
import { planValues, type SliceValues } from '../dicom/modality.js';
import { clean, notAVolume, unsupported } from '../errors.js';
import type { HostScan, HostSlice } from './host-scan.js';
import type { CornerstoneVolume, ImportVolumeOptions } from './import-volume.js';

interface CornerstoneImage {
  imageId: string;
  color?: boolean;
  slope?: number;
  intercept?: number;
  /** Whether slope and intercept are in the pixels already. A device without float textures gets them as stored. */
  preScale?: { scaled?: boolean };
  modalityLUT?: unknown;
  imageQualityStatus?: number;
  getPixelData(): Voxels;
}

/** The fields of Cornerstone3D's metadata modules that matter here. */
interface Modules {
  imagePlaneModule: { imagePositionPatient: number[]; imageOrientationPatient: number[]; frameOfReferenceUID: string };
  imagePixelModule: {
    pixelRepresentation: number;
    photometricInterpretation: string;
    pixelPaddingValue: number;
    pixelPaddingRangeLimit: number;
  };
  modalityLutModule: { rescaleType: string };
  generalSeriesModule: Record<'modality' | 'seriesDescription' | 'seriesInstanceUID' | 'studyInstanceUID', string>;
}

type ModuleReader = <Name extends keyof Modules>(name: Name) => Partial<Modules[Name]>;
type CornerstoneSlice = SlicePlane & SliceValues & { source: CornerstoneImage; description?: string };

const NAME = 'The Cornerstone3D volume';
const ONE_SERIES = 'Make it from one series, and one phase of that.';
/** `ImageQualityStatus`. A progressive load first fills slices with coarse images, or with copies of their neighbours. */
const FULL_RESOLUTION = 8;
const SAME_DIRECTION = 2e-3;

function loadedImages(volume: CornerstoneVolume): CornerstoneImage[] {
  const [width, height, depth] = Array.from(volume.dimensions);
  if (volume.imageIds.length > depth) throw notAVolume(NAME, 'has several time points', ONE_SERIES);
  const images = (volume.getCornerstoneImages() as (CornerstoneImage | undefined)[]).filter(
    (image): image is CornerstoneImage => !!image && (image.imageQualityStatus ?? FULL_RESOLUTION) >= FULL_RESOLUTION,
  );
  if (images.length < depth) refuseUnloaded(images.length, depth);
  if (depth < 2) throw notAVolume(NAME, 'is a single slice');
  if (images.some(({ color }) => color)) throw notAVolume(NAME, 'has colour images', 'A CT has none.');
  if (images.some((image) => image.getPixelData().length !== width * height)) {
    throw notAVolume(NAME, 'has slices of several sizes', ONE_SERIES);
  }
  if (images.some(({ modalityLUT }) => modalityLUT)) {
    throw unsupported(NAME, 'has a Modality LUT that is not applied', 'Open its files with loadVolume.');
  }
  return images;
}

/** The image as our DICOM reader describes a slice, as far as its grid and its values need. */
function describe(source: CornerstoneImage, volume: CornerstoneVolume, read: ModuleReader): CornerstoneSlice {
  const [plane, pixel, series] = [read('imagePlaneModule'), read('imagePixelModule'), read('generalSeriesModule')];
  const cosines = Array.from(plane.imageOrientationPatient ?? volume.direction, Number);
  const ends = [pixel.pixelPaddingValue, pixel.pixelPaddingRangeLimit]
    .filter((stored) => typeof stored === 'number')
    // Cornerstone3D gives these unsigned, whatever the pixels are.
    .map((stored) => (pixel.pixelRepresentation ? (stored << 16) >> 16 : stored));
  const identity = {
    modality: series.modality,
    seriesUid: series.seriesInstanceUID,
    studyUid: series.studyInstanceUID,
    frameOfReferenceUid: plane.frameOfReferenceUID,
  };
  return {
    source,
    description: series.seriesDescription && clean(series.seriesDescription),
    position: plane.imagePositionPatient && (Array.from(plane.imagePositionPatient, Number) as Vec3),
    orientation: [cosines.slice(0, 3) as Vec3, cosines.slice(3, 6) as Vec3],
    spacing: [volume.spacing[0], volume.spacing[1]],
    slope: source.slope ?? 1,
    intercept: source.intercept ?? 0,
    rescaleType: read('modalityLutModule').rescaleType ?? '',
    instance: { identity },
    image: {
      padding: ends.length ? [Math.min(...ends), Math.max(...ends)] : undefined,
      isMonochrome1: pixel.photometricInterpretation === 'MONOCHROME1',
    },
  };
}

/** The slices in order, and their grid. */
function stack(slices: CornerstoneSlice[], volume: CornerstoneVolume): [CornerstoneSlice[], StackGrid] {
  const [first] = slices;
  // A volume that was made from voxels in memory gives every slice the position of its first.
  if (slices.every(({ position }) => String(position) === String(first.position))) {
    const indexToWorld = hostGrid(volume.direction, volume.spacing, volume.origin);
    return [slices, { indexToWorld, depth: slices.length, warnings: [] }];
  }
  const isParallel = ({ orientation }: SlicePlane): boolean =>
    orientation!.every((axis, i) => length(subtract(axis, first.orientation![i])) < SAME_DIRECTION);
  if (!slices.every((slice) => slice.position?.every(Number.isFinite) && isParallel(slice))) {
    throw notAVolume(NAME, 'has slices that are not parallel, or have no position', ONE_SERIES);
  }
  const placed = byHeight(placeSlices(slices));
  if (placed.at(-1)!.location < placed.length - 1) throw notAVolume(NAME, 'has two slices in one place', ONE_SERIES);
  return [placed, gridOf(NAME, placed)];
}

function voxelsOfSlice({ source, slope, intercept, image }: CornerstoneSlice, paddingValue?: number): HostSlice {
  const isScaled = source.preScale?.scaled;
  const ends = image.padding?.map((stored) => (isScaled ? Math.fround(stored * slope + intercept) : stored));
  const isPadded = ends && paddingValue !== undefined;
  return {
    samples: source.getPixelData(),
    ...(isScaled ? { slope: 1, intercept: 0 } : { slope, intercept }),
    padding: isPadded ? { low: Math.min(...ends), high: Math.max(...ends), value: paddingValue } : undefined,
  };
}

export function cornerstoneScan(volume: CornerstoneVolume, { metaData, unit }: ImportVolumeOptions): HostScan {
  if (typeof metaData?.get !== 'function') {
    refuseOption("A Cornerstone3D volume needs that package's metaData: importVolume(volume, { metaData }).");
  }
  const described = loadedImages(volume).map((image) =>
    describe(image, volume, (name) => metaData.get(name, image.imageId) ?? {}),
  );
  const [slices, { depth, ...grid }] = stack(described, volume);
  const { hints, paddingValue } = planValues(slices, { unit });
  return {
    ...grid,
    name: NAME,
    dims: [volume.dimensions[0], volume.dimensions[1], depth],
    slices: slices.map((slice) => voxelsOfSlice(slice, paddingValue)),
    hints,
    description: slices[0].description,
    dicom: slices[0].instance.identity,
  };
}
