import type { DataSet } from 'dicom-parser';
import { edgeLetters } from '../../geometry/edge-letters.js';
import { withErrorPrefix } from '../../geometry/fields.js';
import type { Geometry } from '../../geometry/geometry.js';
import { checkGeometry } from '../../geometry/check-geometry.js';
import { parseGeometryJson, type FileContent } from '../geometry/content.js';
import { positionerViews, type XrayOptions } from './positioner.js';
import { PRIVATE_CREATOR, PRIVATE_GROUP } from './private-block.js';

/** The exact geometry of an image that we wrote, unless the image has since been resized, flipped or turned. */
function savedGeometry(file: DataSet): Geometry | undefined {
  const group = `x${PRIVATE_GROUP.toString(16).padStart(4, '0')}`;
  // An archive may move a private block to another slot of its group.
  const slot = Object.keys(file.elements).find(
    (key) => key.startsWith(`${group}00`) && file.string(key) === PRIVATE_CREATOR,
  );
  const json = slot && file.string(`${group}${slot.slice(-2)}01`);
  if (!json) return undefined;
  const geometry = withErrorPrefix('The saved geometry', () => checkGeometry(parseGeometryJson(json)));
  const isResized = geometry.height !== file.uint16('x00280010') || geometry.width !== file.uint16('x00280011');
  const { right, bottom } = edgeLetters(geometry);
  const orientation = file.string('x00200020');
  const isTurned = Boolean(orientation) && orientation !== `${right}\\${bottom}`;
  return isResized || isTurned ? undefined : geometry;
}

/** The view of a DICOM X-ray or RT Image, from its tags: one, or one for each frame where the source moves. */
export async function fromDicomXray(
  content: Exclude<FileContent, string>,
  options: XrayOptions = {},
): Promise<Geometry[]> {
  const [{ readAttributes }, { isRtImage, rtImageAssumptions, rtImageViews }] = await Promise.all([
    import('./read-attributes.js'),
    import('./rt-image.js'),
  ]);
  const file = await readAttributes(content);
  const saved = savedGeometry(file);
  if (saved) return [saved];
  if (!isRtImage(file)) return positionerViews(file, options);
  const views = rtImageViews(file, options);
  for (const message of rtImageAssumptions(file, options)) options.onWarning?.({ code: 'assumed-geometry', message });
  return views;
}
