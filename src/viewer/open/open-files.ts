// Sorts what the user dropped or picked into a scan, labels, their names, and a geometry or saved view.
import { SkiagramError } from '../../core/error.js';
import { geometryFormat } from '../../io/geometry/geometry-format.js';
import { inputOf } from '../labels/label-request.js';
import type { Context } from '../state.js';
import { whileLoading } from '../while-loading.js';
import { isSavedView, openGeometry } from './open-geometry.js';
import { isBuiltIn } from './open-scan.js';

const TEXT = /\.(tsv|csv|txt|ctbl|lut|label|json|xml)$/i;
const MAX_TEXT_BYTES = 2 ** 26;
/** More than this many text files came along with a folder, and are not looked at. */
const MAX_TEXTS = 8;

const isText = (file: File): boolean => TEXT.test(file.name) && file.size < MAX_TEXT_BYTES;

/** Puts the file's name into the work's errors. */
export async function namingFile<T>(file: File, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const isUnnamed = error instanceof SkiagramError && !error.message.includes(file.name);
    throw isUnnamed ? new SkiagramError(error.code, `${file.name}: ${error.message}`) : error;
  }
}

/** Gives the file of a geometry or saved view, if there is one, and the others. */
async function takeGeometry(files: File[]): Promise<[File | undefined, File[]]> {
  const texts = files.filter(isText);
  const candidates = files.length === 1 ? files : texts.length > MAX_TEXTS ? [] : texts;
  const formats = await Promise.all(candidates.map(async (file) => (await isSavedView(file)) || geometryFormat(file)));
  const geometry = candidates.find((_, i) => formats[i]);
  return [geometry, files.filter((file) => file !== geometry)];
}

/** Asks for a scan or for labels. A scan brings the segmentations that come with it. */
async function request(context: Context, src: File[], areLabels: boolean): Promise<void> {
  const { state, set } = context;
  const input = inputOf(state.request);
  if (src.every(isText) && src.length <= MAX_TEXTS && state.labels) {
    const { renameStructures } = await import('../labels/rename.js');
    return namingFile(src[0], () => renameStructures(context, src));
  }
  if (areLabels) return set({ dropped: src, labelRequest: { src } });
  if (!input || isBuiltIn(input)) return set({ dropped: src, request: { src } });
  const { placeFiles } = await import('../labels/sorted-files.js');
  async function place(): Promise<void> {
    const patch = await placeFiles(src, context);
    // Labels were meant for the scan that was there at the drop.
    if (patch.request || inputOf(state.request) === input) set({ dropped: src, ...patch });
  }
  await (state.loading ? place() : whileLoading(context, { stage: 'Opening' }, place));
}

/** One drop is placed before the next, which may hold its labels. */
const lastDrop = new WeakMap<HTMLElement, Promise<unknown>>();

export async function openFiles(context: Context, files: File[], areLabels: boolean): Promise<void> {
  const { state, set } = context;
  if (!files.length) throw new SkiagramError('missing-file', 'There are no files in what was dropped.');
  async function place(): Promise<[File | undefined, File[]]> {
    set({ error: undefined, question: undefined });
    const [geometry, others] = areLabels ? [undefined, files] : await takeGeometry(files);
    if (!geometry || !others.every(isText)) await request(context, others, areLabels);
    return [geometry, others];
  }
  const placed = (lastDrop.get(context.host) ?? Promise.resolve()).then(place, place);
  lastDrop.set(context.host, placed);
  const [geometry, src] = await placed;
  if (!geometry) return;
  if (state.request?.src === src) {
    const isOpen = (): boolean => state.scan?.request.src === src;
    await context.until(
      ['request', 'scan', 'isChoosing'],
      () => isOpen() || (state.request?.src !== src && !state.isChoosing),
    );
    if (!isOpen()) return;
  }
  await namingFile(geometry, () => openGeometry(context, geometry));
}
