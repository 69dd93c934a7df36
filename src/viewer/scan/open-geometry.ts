import { readGeometry } from '../../io/xray/read-geometry.js';
import { currentGeometry, currentView, withGeometry } from '../camera/actions.js';
import { isRecord, parseJson } from '../check.js';
import { FORMAT, restoreView } from '../save/saved-view.js';
import type { Context } from '../state.js';
import { bytesOf, decode } from '../../io/xray/content.js';

const HEAD_BYTES = 16384;

export const isSavedView = async (file: File): Promise<boolean> =>
  new RegExp(`"format"\\s*:\\s*"${FORMAT}"`).test(decode(await bytesOf(file, HEAD_BYTES)));

/** Sets the view from a saved view or from a geometry in any convention. */
export async function openGeometry({ state, set }: Context, file: File): Promise<void> {
  const bytes = await bytesOf(file);
  if (await isSavedView(file)) {
    const saved = parseJson('This saved view', decode(bytes));
    if (isRecord(saved) && saved.format === FORMAT) return set({ ...restoreView(saved), projections: undefined });
  }
  const volume = state.scan?.volume;
  const notes: string[] = [];
  const geometries = await readGeometry(bytes, { volume }).catch(async (error) => {
    // A bare matrix fixes every ray, but not how many there are or where they end.
    const { width, height } = currentGeometry(state) ?? {};
    const { sourceToDetector } = currentView(state);
    notes.push("The file does not give the detector's size, so the viewer's is used.");
    return readGeometry(bytes, { volume, width, height, sourceToDetector }).catch(() => Promise.reject(error));
  });
  const isSeveral = geometries.length > 1;
  if (isSeveral) notes.push(`This is the first of ${geometries.length} views. Settings has the rest.`);
  set({
    ...withGeometry(geometries[0]),
    projections: isSeveral ? geometries : undefined,
    hint: notes.length ? { text: notes.join(' ') } : undefined,
  });
}
