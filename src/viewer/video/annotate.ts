// What lies over a video's frame: the collimator's blades, the structures' outlines, and a plan's lines.
import { collimate } from '../collimator/field.js';
import type { BeamSettings } from '../plan/beam-settings.js';
import type { Frame } from '../state.js';
import type { Recording } from './clip.js';

/** Away from a beam's own video, a field would flash up in the one frame that looks along it. */
const NO_FIELD = { field: false, leaves: false, graticule: false };

export async function annotate(
  { state, signal }: Recording,
  frame: Frame,
  beamChanges: Partial<BeamSettings> = NO_FIELD,
): Promise<ImageData> {
  let picture = state.collimation ? collimate(frame, state.collimation) : frame.picture!;
  if (state.outlined.size) {
    const { withOutlines } = await import('../outlines/draw.js');
    picture = await withOutlines({ ...frame, picture }, state, signal);
  }
  if (!state.scan!.plan) return picture;
  const [{ strokesOver }, { shownBeam }, { drawStrokes }] = await Promise.all([
    import('../plan/beam-layer.js'),
    import('../plan/beam-settings.js'),
    import('../../radiotherapy/draw/draw-strokes.js'),
  ]);
  const { data } = drawStrokes(picture, strokesOver(frame.geometry, { ...shownBeam(state)!, ...beamChanges }));
  return new ImageData(data as ImageDataArray, frame.width, frame.height);
}
