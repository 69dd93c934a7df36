import { SkiagramError, type SeriesChoice } from '../../core/error.js';
import type { Volume } from '../../volume/volume.js';
import type { Source } from '../bytes/source.js';
import type { Candidate, ReadContext } from './candidate.js';
import { dataFileFinder, isUnnamed } from './data-files.js';
import { dicomCandidates, whyNoVolume } from '../dicom/series.js';
import { missing, quote, unsupported } from '../errors.js';
import { readRaster } from '../raster/read-raster.js';
import { scanInputs, type ScannedFile } from './scan-inputs.js';

interface Contents {
  candidates: Candidate[];
  /** Of files in a known format that could not be read. */
  failures: SkiagramError[];
}

function rasterCandidates(findings: ScannedFile[], claimed: Set<Source>): Candidate[] {
  const headers = findings.filter((finding) => 'raster' in finding);
  if (!headers.length) return [];
  const files = findings.map(({ file }) => file);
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

  const seen = new Map<string, number>();
  return headers.flatMap(({ file, content, raster }, at): Candidate[] => {
    if (claimed.has(file) && !raster.dataFiles.length) return [];
    async function dataFile(index: number): Promise<Source> {
      const path = raster.dataFiles[index];
      const data = path === undefined ? content : (dataOf[at][index] ?? (await file.beside?.(path)));
      if (!data) throw missing(file.name, `is a header whose data file ${quote(path)} is missing`);
      return data;
    }
    const { name } = file;
    const copy = seen.set(name, (seen.get(name) ?? 0) + 1).get(name)!;
    const read: Candidate['read'] = (context) => readRaster(name, raster, dataFile, context);
    return [
      { uid: copy > 1 ? `${name}#${copy}` : name, description: name, modality: '', slices: raster.dims[2], read },
    ];
  });
}

/** Throws unless there is a volume. */
async function findVolumes(sources: Source[], context: ReadContext): Promise<Contents> {
  const all = await scanInputs(sources, context);
  const claimed = new Set<Source>();
  const rasters = rasterCandidates(all, claimed);
  const findings = all.filter(({ file }) => !claimed.has(file));
  const instances = findings.flatMap((finding) => ('instance' in finding ? [finding.instance] : []));
  const failures = findings.flatMap((finding) => ('failure' in finding ? [finding.failure] : []));
  const candidates = [...dicomCandidates(instances), ...rasters];
  if (candidates.length) return { candidates, failures };

  if (failures.length) throw failures[0];
  if (instances.length) throw whyNoVolume(instances);
  const first = findings.find((finding) => 'other' in finding);
  if (!first) throw unsupported(sources[0].name, 'holds no files');
  const rest = findings.length > 1 ? `, and none of the ${findings.length} files is a scan` : '';
  throw unsupported(first.file.name, first.other + rest);
}

const choiceOf = ({ uid, description, modality, slices }: Candidate): SeriesChoice => ({
  uid,
  description,
  modality,
  slices,
});

function choose(candidates: Candidate[], series?: string): Candidate {
  const exact = candidates.find(({ uid }) => uid === series);
  if (exact) return exact;
  const matches = series === undefined ? candidates : candidates.filter(({ uid }) => uid.startsWith(`${series}#`));
  if (matches.length === 1) return matches[0];
  const choices = (matches.length ? matches : candidates).map(choiceOf);
  const shown = choices.slice(0, 8).map(({ description, slices }) => `${quote(description)} (${slices} slices)`);
  const list = [...shown, ...(choices.length > shown.length ? ['…'] : [])].join(', ');
  throw matches.length
    ? new SkiagramError('ambiguous-series', `The input holds ${choices.length} series: ${list}. Choose one.`, {
        series: choices,
      })
    : new SkiagramError('invalid-option', `series ${quote(series!)} is not in the input, which holds ${list}.`, {
        series: choices,
      });
}

/** The one volume in these files, or the one that `series` names. */
export async function readVolume(sources: Source[], context: ReadContext, series?: string): Promise<Volume> {
  const { candidates, failures } = await findVolumes(sources, context);
  const volume = await choose(candidates, series).read(context);
  const skipped = failures.filter(({ code }) => code !== 'not-a-volume');
  if (skipped.length) {
    const count = skipped.length > 1 ? `${skipped.length} files were` : 'A file was';
    volume.warnings.push({ code: 'skipped-files', message: `${count} left out: ${skipped[0].message}` });
  }
  return volume;
}
