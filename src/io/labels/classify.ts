// Tells scans from label maps by their values.
import { SkiagramError } from '../../core/error.js';
import { inParallel } from '../../core/in-parallel.js';
import type { Candidate } from '../loader/candidate.js';
import type { RasterFile } from '../raster/read-raster.js';
import { encodeRaster, looksNoisy, NotALabelMap, type EncodedRaster } from './encode-raster.js';

export type ContentKind = 'scan' | 'segmentation' | 'unclear';

const SEGMENTATION_NAME = /(^|[^a-z])(seg|segmentation|label|labelmap|mask)s?([^a-z][^/]*)?$/i;
/** Among this many files, a byte a voxel that packs this well is one of a set of masks, and need not be read. */
const [MANY_FILES, MASK_PACKING] = [8, 100];
const PARALLEL_FILES = 4;

export function kindOfValues(
  name: string,
  { layers, isFractional, runLength, hasBackground }: EncodedRaster,
): ContentKind {
  const labels = layers.flatMap((layer) => [...layer.keys()]);
  if (looksNoisy(labels.length, runLength)) return 'scan';
  // Probabilities look like a scan that was scaled to 1, and a few large numbers like a phantom.
  const isLikePhantom = labels.length > 1 && labels.length <= 16 && labels.some((label) => label > 255);
  const isRough = labels.length > 8 && runLength < 2;
  return (hasBackground && !(isFractional || isLikePhantom || isRough)) || SEGMENTATION_NAME.test(name)
    ? 'segmentation'
    : 'unclear';
}

function packsLikeMask({ raster: { type, dims, dataFiles }, header }: RasterFile): boolean {
  const bytes = (header?.packedSize ?? header?.size ?? Infinity) * MASK_PACKING;
  return type === 'uint8' && !dataFiles.length && bytes < dims[0] * dims[1] * dims[2];
}

/** What each candidate is. A scan shows itself in its first slices; a label map is read to its end. */
export function classifyCandidates(candidates: Candidate[]): Promise<(ContentKind | 'unreadable')[]> {
  return inParallel(candidates, PARALLEL_FILES, async ({ file }): Promise<ContentKind | 'unreadable'> => {
    if (!file) return 'scan';
    if (candidates.length > MANY_FILES && packsLikeMask(file)) return 'segmentation';
    try {
      return kindOfValues(file.name, await encodeRaster(file, true));
    } catch (error) {
      if (error instanceof NotALabelMap) return 'scan';
      // Whoever opens it is told what is wrong with it.
      if (error instanceof SkiagramError && error.code !== 'network') return 'unreadable';
      throw error;
    }
  });
}

/** The one candidate that is no segmentation, if there is just one. TIFFs count only where nothing else is a scan. */
export async function findOnlyScan(candidates: Candidate[]): Promise<Candidate | undefined> {
  if (candidates.length === 1 || candidates.filter(({ file }) => !file).length > 1) return undefined;
  const tiffs = candidates.filter(({ file }) => file && !file.header);
  for (const group of [candidates.filter((each) => !tiffs.includes(each)), tiffs]) {
    const kinds = await classifyCandidates(group);
    const scans = group.filter((_, i) => kinds[i] !== 'segmentation');
    if (scans.length) return scans.length === 1 ? scans[0] : undefined;
  }
  return undefined;
}
