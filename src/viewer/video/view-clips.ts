// The clips in which only the view changes.
import type { Geometry } from '../../geometry/geometry.js';
import { currentView } from '../camera/actions.js';
import { geometryOf } from '../camera/camera.js';
import { annotate } from './annotate.js';
import type { Clip, CreateClip, Recording } from './clip.js';
import { createFrameRenderer } from './frame-renderer.js';
import { fitInto, frameSizeOf, tilePictures } from './frame-size.js';

const [ORBIT_FRAMES, ORBIT_RATE] = [120, 20];
const LIST_RATE = 10;

function clipOfViews(recording: Recording, name: string, views: Geometry[], frameRate: number): Clip {
  const size = frameSizeOf(views[0], recording.maxPixels(views.length));
  const render = createFrameRenderer(recording, views);
  async function draw(index: number): Promise<ImageData> {
    const frame = await render({ geometry: fitInto(views[index], size) });
    return tilePictures([[await annotate(recording, frame)]], size);
  }
  return { name, frameCount: views.length, frameRate, draw };
}

/** One turn of the primary or gantry angle, from the view on screen. */
export const orbitClip: CreateClip = async (recording) => {
  const { scan, size } = recording.state;
  const view = currentView(recording.state);
  const angle = view.machine === 'c-arm' ? 'primary' : 'gantry';
  const views = Array.from({ length: ORBIT_FRAMES }, (_, step) =>
    geometryOf({ ...view, [angle]: view[angle] + (360 * step) / ORBIT_FRAMES }, scan!.bounds, size!),
  );
  return clipOfViews(recording, 'drr-orbit', views, ORBIT_RATE);
};

/** The views of a geometry file, in its order. */
export const listClip: CreateClip = async (recording) =>
  clipOfViews(recording, 'drr-views', recording.state.projections!, LIST_RATE);
