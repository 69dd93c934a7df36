// Sorts what the user dropped or picked into a scan, a label map, its names, and a geometry or saved view.
import { refuseOption, SkiagramError } from '../../core/error.js';
import { readLabelsInWorker, sortInputs } from '../../io/labels/label-client.js';
import { geometryFormat } from '../../io/geometry/geometry-format.js';
import { parseLabelNames, type LabelNames } from '../../volume/labels/name-table.js';
import type { Context } from '../state.js';
import { isSavedView, openGeometry } from './open-geometry.js';

const LABEL_MAP = /(seg|label|mask).*\.(nii|nrrd|nhdr|mha|mhd|hdr|img|z?raw)(\.gz)?$/i;
const TEXT = /\.(tsv|csv|txt|ctbl|lut|label|json|xml)$/i;
const MAX_TEXT_BYTES = 2 ** 26;
/** More than this many text files came along with a folder, and are not looked at. */
const MAX_TEXTS = 8;

/** Puts the file's name into the work's errors. */
export async function namingFile<T>(file: File, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const isUnnamed = error instanceof SkiagramError && !error.message.includes(file.name);
    throw isUnnamed ? new SkiagramError(error.code, `${file.name}: ${error.message}`) : error;
  }
}

/** The longest table among the files. Unless one `isExpected`, a file that is no table is passed over. */
async function readNames(files: File[], isExpected: boolean): Promise<LabelNames | undefined> {
  const read = (file: File): Promise<LabelNames> =>
    namingFile(file, async () => parseLabelNames(new Uint8Array(await file.arrayBuffer())));
  const results = await Promise.allSettled(files.map(read));
  const tables = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  if (isExpected && !tables.length && results.length) throw (results[0] as PromiseRejectedResult).reason;
  return tables.sort((a, b) => Object.keys(b).length - Object.keys(a).length)[0];
}

/** With `mayBeScan`, files whose values turn out not to be labels open as the scan. */
async function openLabels(
  context: Context,
  files: File[],
  names: LabelNames | undefined,
  mayBeScan: boolean,
): Promise<void> {
  const { state, set } = context;
  const { scan, request } = state;
  if (!scan) refuseOption('A label map needs a scan. Open that first.');
  const loading = new AbortController();
  const { signal } = loading;
  const cancel = (): void => loading.abort();
  context.until(['request'], () => state.request !== request, signal).then(cancel, cancel);
  context.signal.addEventListener('abort', cancel, { signal });
  set({ loading: { stage: 'Reading labels', cancel } });
  try {
    if (mayBeScan && (await sortInputs(files, { signal })).scans.length) return set({ request: { src: files } });
    const labels = await readLabelsInWorker(files, { volume: scan.volume, names, signal });
    set({ labels, labelModes: new Map(), outlined: new Set(), isSettingsOpen: true });
  } finally {
    if (state.loading?.cancel === cancel) set({ loading: undefined });
    cancel();
  }
}

export async function openFiles(context: Context, files: File[], areLabels: boolean): Promise<void> {
  const { state, set } = context;
  if (!files.length) throw new SkiagramError('missing-file', 'There are no files in what was dropped.');
  set({ error: undefined });
  const allTexts = files.filter((file) => TEXT.test(file.name) && file.size < MAX_TEXT_BYTES);
  const texts = allTexts.length > MAX_TEXTS ? [] : allTexts;
  const candidates = areLabels ? [] : files.length === 1 ? files : texts;
  const formats = await Promise.all(candidates.map(async (file) => (await isSavedView(file)) || geometryFormat(file)));
  const geometry = candidates.find((_, i) => formats[i]);
  const tables = texts.filter((file) => file !== geometry);
  const volumes = files.filter((file) => file !== geometry && !texts.includes(file));
  const hasScan = volumes.some((file) => !LABEL_MAP.test(file.name));
  // Labels that come while a scan is loading are meant for that one.
  if (volumes.length && (areLabels || !hasScan)) {
    await context.until(['request', 'scan'], () => state.request === state.scan?.request);
  }
  const mayHaveLabels = hasScan || state.scan?.isSynthetic === false;
  const maps = volumes.filter((file) => areLabels || (mayHaveLabels && LABEL_MAP.test(file.name)));
  const isNamesOnly = !volumes.length && !geometry && state.labels;

  // With nothing else to be, the files go to the scan's readers, whose refusal says what they are.
  if (volumes.length > maps.length || !(maps.length || geometry || isNamesOnly)) {
    const request = { src: files.filter((file) => file !== geometry && !maps.includes(file)) };
    set({ request });
    if (!maps.length && !geometry) return;
    const isOpen = (): boolean => state.scan?.request.src === request.src;
    await context.until(
      ['request', 'scan', 'isChoosing'],
      () => isOpen() || (state.request?.src !== request.src && !state.isChoosing),
    );
    if (!isOpen()) return;
  }
  if (maps.length) {
    const names = await readNames(tables, areLabels);
    await namingFile(maps[0], () => openLabels(context, maps, names, !areLabels && !hasScan));
  } else if (isNamesOnly) {
    const names = (await readNames(tables, true))!;
    const structures = state.labels!.structures.map((each) => ({ ...each, name: names[each.id] ?? each.name }));
    set({ labels: { ...state.labels!, structures }, isSettingsOpen: true });
  }
  if (geometry) await namingFile(geometry, () => openGeometry(context, geometry));
}
