import type { Vec3 } from '../../core/vec.js';
import type { Geometry } from '../../geometry/geometry.js';
import { gridCenter } from '../../geometry/views.js';
import { geometryFormat } from '../../io/geometry/geometry-format.js';
import { needsIsocenter } from '../../io/geometry/needs-isocenter.js';
import { readGeometry, type ReadGeometryOptions } from '../../io/geometry/read-geometry.js';
import type { Warning } from '../../volume/volume.js';
import { currentGeometry, currentView, withGeometry } from '../camera/actions.js';
import { isRecord, parseJson } from '../check.js';
import { FORMAT, restoreView } from '../save/saved-view.js';
import type { Context } from '../state.js';
import { decodeUnicode } from '../../io/bytes/unicode.js';
import { contentBytes } from '../../io/geometry/content.js';

const HEAD_BYTES = 16384;

export const isSavedView = async (file: File): Promise<boolean> =>
  new RegExp(`"format"\\s*:\\s*"${FORMAT}"`).test(decodeUnicode(await contentBytes(file, HEAD_BYTES)));

/** Sets the view from a saved view or from a geometry in any convention. */
export async function openGeometry({ state, set, t }: Context, file: File): Promise<void> {
  const bytes = await contentBytes(file);
  if (await isSavedView(file)) {
    const saved = parseJson('This saved view', decodeUnicode(bytes));
    if (isRecord(saved) && saved.format === FORMAT) return set({ ...restoreView(saved), projections: undefined });
  }
  const volume = state.scan?.volume;
  const notes: string[] = [];
  let options: ReadGeometryOptions = { volume };
  const onWarning = ({ message }: Warning): unknown => notes.push(t.message(message));
  const geometries = await readGeometry(bytes, { ...options, onWarning }).catch(async (error) => {
    // A bare matrix fixes every ray, but not how many there are or where they end.
    const { width, height } = currentGeometry(state) ?? {};
    const { sourceToDetector } = currentView(state);
    notes.push(t("The file does not give the detector's size, so the viewer's is used."));
    options = { volume, width, height, sourceToDetector };
    return readGeometry(bytes, { ...options, onWarning }).catch(() => Promise.reject(error));
  });
  // What had to be assumed could pass for a right picture.
  const format = await geometryFormat(file);
  if (format === 'rtk') notes.push(t('RTK gives no detector size, so it is fitted to the scan.'));
  if (format === 'plastimatch') notes.push(t('Plastimatch gives no image size, so the image is taken to be centred.'));
  const readAbout = (isocenter: Vec3): Promise<Geometry[]> => readGeometry(bytes, { ...options, isocenter });
  if (volume && (await needsIsocenter(geometries[0], gridCenter(volume), readAbout))) {
    notes.push(t("The file does not place its origin in the scan, so the scan's middle is taken."));
  }
  const isSeveral = geometries.length > 1;
  if (isSeveral)
    notes.push(t('This is the first of {count} views. Settings has the rest.', { count: geometries.length }));
  set({
    ...withGeometry(geometries[0]),
    projections: isSeveral ? geometries : undefined,
    hint: notes.length ? { text: notes.join(' ') } : undefined,
  });
}
