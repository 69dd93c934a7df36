// What there is in the input, by the headers of its files.
import type { SeriesChoice, SkiagramError } from '../../core/error.js';
import type { Source } from '../bytes/source.js';
import type { Instance } from '../dicom/instance.js';
import { dicomCandidates, whyNoVolume } from '../dicom/series.js';
import { missing, quote, unsupported } from '../errors.js';
import { readRaster, type RasterFile } from '../raster/read-raster.js';
import { findTiffStacks } from '../tiff/find-stacks.js';
import type { Candidate, ReadContext } from './candidate.js';
import { dataFileFinder, isUnnamed } from './data-files.js';
import { scanInputs, type ScannedFile } from './scan-inputs.js';

export interface Contents {
  /** Every file but those that hold a header's voxels. */
  files: ScannedFile[];
  candidates: Candidate[];
  /** Of files in a known format that could not be read. */
  failures: SkiagramError[];
}

function rasterFiles(scanned: ScannedFile[], claimed: Set<Source>): RasterFile[] {
  const headers = scanned.filter((each) => 'raster' in each);
  if (!headers.length) return [];
  const files = scanned.map(({ file }) => file);
  const find = dataFileFinder(files, headers.length);
  const dataOf = headers.map(({ file, raster }) => {
    // Bytes have no names to match, but of two inputs the data can only be the other.
    const other = files.length === 2 && files.some(isUnnamed) ? files.find((each) => each !== file) : undefined;
    const data = raster.dataFiles.map(
      (path) => find(file, path) ?? (raster.dataFiles.length === 1 ? other : undefined),
    );
    for (const source of data) if (source) claimed.add(source);
    return data;
  });

  return headers.flatMap(({ file, content, raster }, at): RasterFile[] => {
    if (claimed.has(file) && !raster.dataFiles.length) return [];
    async function dataFile(index: number): Promise<Source> {
      const path = raster.dataFiles[index];
      const data = path === undefined ? content : (dataOf[at][index] ?? (await file.beside?.(path)));
      if (!data) throw missing(file.name, `is a header whose data file ${quote(path)} is missing`);
      return data;
    }
    return [{ name: file.name, raster, header: content, dataFile }];
  });
}

function rasterCandidates(files: RasterFile[]): Candidate[] {
  const seen = new Map<string, number>();
  return files.map((file) => {
    const { name, raster } = file;
    const copy = seen.set(name, (seen.get(name) ?? 0) + 1).get(name)!;
    const read: Candidate['read'] = (context) => readRaster(file, context);
    return {
      uid: copy > 1 ? `${name}#${copy}` : name,
      description: name,
      modality: '',
      slices: raster.dims[2],
      file,
      read,
    };
  });
}

export async function findContents(sources: Source[], context: ReadContext): Promise<Contents> {
  const all = await scanInputs(sources, context);
  const claimed = new Set<Source>();
  const rasters = rasterFiles(all, claimed);
  const files = all.filter(({ file }) => !claimed.has(file));
  const instances = files.flatMap((each) => ('instance' in each ? [each.instance] : []));
  const tiffs = files.flatMap((each) => ('tiff' in each ? [each.tiff] : []));
  const others = files.flatMap((each) => ('other' in each ? [each.file] : []));
  const { stacks, failures: tiffFailures } = await findTiffStacks(tiffs, others, context.assets.geotiff);
  const candidates = [...dicomCandidates(instances), ...rasterCandidates([...rasters, ...stacks])];
  const failures = files.flatMap((each) => ('failure' in each ? [each.failure] : []));
  // Beside a scan in another format, TIFFs are screenshots.
  const hasOtherScan = instances.length > 0 || (rasters.length > 0 && !context.keepsFlat);
  return { files, candidates, failures: hasOtherScan ? failures : [...failures, ...tiffFailures] };
}

/** The error for an input without a candidate. */
export function whyNoScan(inputName: string, { files, failures }: Contents): SkiagramError {
  if (failures.length) return failures[0];
  const instances = files.flatMap((each) => ('instance' in each ? [each.instance] : []));
  if (instances.length) return whyNoVolume(instances);
  const first = files.find((each) => 'other' in each);
  if (!first) return unsupported(inputName, 'holds no files');
  const rest = files.length > 1 ? `, and none of the ${files.length} files is a scan` : '';
  return unsupported(first.file.name, first.other + rest);
}

export const planAmong = ({ files }: Contents): Contents['files'][number] | undefined =>
  files.find((each) => 'instance' in each && each.instance.identity.modality === 'RTPLAN');

export const choiceOf = ({ uid, description, modality, slices }: Candidate): SeriesChoice => ({
  uid,
  description,
  modality,
  slices,
});

export function dicomSegmentations({ files }: Contents): { instance: Instance; content: Source }[] {
  return files
    .filter((file) => 'instance' in file)
    .filter(
      ({ instance }) =>
        /^(SEG|RTSTRUCT)$/.test(instance.identity.modality ?? '') ||
        /segmentation|structure set/.test(instance.otherKind ?? ''),
    );
}
