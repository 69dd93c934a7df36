// Finds the segmentations among the input's files, and reads them onto the scan's grid.
import { collator } from '../../core/collator.js';
import { refuseOption } from '../../core/error.js';
import type { Labels } from '../../volume/labels/labels.js';
import type { NameTable } from '../../volume/labels/name-table.js';
import { withReader } from '../bytes/reader.js';
import type { Source } from '../bytes/source.js';
import { parseFile } from '../dicom/data-set.js';
import { corrupt, skippedFiles, unsupported } from '../errors.js';
import type { ReadContext } from '../loader/candidate.js';
import { dicomSegmentations, findContents, type Contents } from '../loader/contents.js';
import { parseStructureSet } from '../structure-set/structure-set.js';
import { assembleLabels } from './assemble.js';
import { findNameTable } from './find-table.js';
import { readLabelMaps } from './map-pool.js';
import { rasterizeStructureSet } from './rasterize-structure-set.js';
import { readDicomSeg } from './read-dicom-seg.js';
import type { Segmentation, TargetScan } from './segment.js';

export interface LabelRequest {
  scan: TargetScan;
  /** The caller's, in place of any among the files. */
  table?: NameTable;
  /** The `uid`s, from `sortInputs`, of the only files to read. Each is then taken for a segmentation. */
  only?: string[];
  workerUrl?: string;
}

const ADVICE = 'Open a label map or masks, a .seg.nrrd, a DICOM SEG or an RT structure set.';

async function readDicom(content: Source, scan: TargetScan, { assets }: ReadContext): Promise<Segmentation> {
  const { name } = content;
  const file = await withReader(content, false, (reader) => parseFile(reader, assets, true));
  if (file.isDamaged) throw corrupt(name, 'is cut short or damaged');
  if (file.attributes.elements.x00620002) return readDicomSeg(name, file, scan, assets);
  return rasterizeStructureSet(name, parseStructureSet(name, file.attributes), scan);
}

function whyNoLabels(inputName: string, { files, failures }: Contents): Error {
  if (failures.length) return failures[0];
  const first = files.find((file) => 'instance' in file) ?? files.find((file) => 'other' in file);
  if (!first) return unsupported(inputName, 'holds no segmentation', ADVICE);
  const what = 'instance' in first ? `is ${first.instance.otherKind ?? 'a DICOM image'}` : first.other;
  return unsupported(
    first.file.name,
    files.length > 1
      ? `${what}, and none of the ${files.length} files is a segmentation`
      : `${what}, not a segmentation`,
    ADVICE,
  );
}

export async function readLabels(
  sources: Source[],
  context: ReadContext,
  { scan, table, only, workerUrl }: LabelRequest,
): Promise<Labels> {
  const contents = await findContents(sources, { ...context, keepsFlat: true });
  const isWanted = (uid: string): boolean => only?.includes(uid) ?? true;
  const dicoms = dicomSegmentations(contents).filter(({ content }) => isWanted(content.name));
  const rasters = contents.candidates.flatMap(({ uid, file }) => (file && isWanted(uid) ? [file] : []));
  if (!dicoms.length && !rasters.length) throw whyNoLabels(sources[0].name, contents);

  const given = new Map(
    contents.files.flatMap((each) => ('raster' in each ? [[each.content, each.file] as const] : [])),
  );
  const mayBeScan = !only && dicoms.length + rasters.length > 1;
  const jobs = rasters.map((file) => ({
    file,
    mayBeScan,
    packed: file.raster.dataFiles.length ? undefined : given.get(file.header!),
  }));
  const files: Segmentation[] = [];
  const refusals: string[] = [];
  for (const [i, result] of (await readLabelMaps(jobs, scan, context, workerUrl)).entries()) {
    const { name } = rasters[i];
    const isTheScan = mayBeScan && result.kind !== 'segmentation' && name.split('/').at(-1) === scan.description;
    if (isTheScan) continue;
    if (result.kind !== 'scan') files.push(result.segmentation);
    else refusals.push(`${name} is no label map: it ${result.cause}. A label map holds whole numbers from 0 up.`);
  }
  for (const { content } of dicoms) files.push(await readDicom(content, scan, context));
  if (!files.length) refuseOption(refusals[0] ?? `${rasters[0].name} is the scan itself. ${ADVICE}`);
  // So that ids do not depend on the order in which the files came.
  files.sort((a, b) => collator.compare(a.fileName, b.fileName));

  const warnings = skippedFiles([
    ...refusals,
    ...contents.failures.filter(({ code }) => code !== 'not-a-volume').map(({ message }) => message),
  ]);
  const others = contents.files.flatMap((each) => ('other' in each ? [each.file] : []));
  const labels = assembleLabels(files, scan, table ?? (await findNameTable(others, files, warnings)));
  labels.warnings.push(...warnings);
  return labels;
}
