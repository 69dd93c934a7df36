// A plan's beam from its first control point to its last, seen from its source.
import { createRayCaster } from '../../projector/create-projector.js';
import { beamFrames } from '../../radiotherapy/beam-frames.js';
import { beamVolume } from '../../radiotherapy/beam-volume.js';
import type { Volume } from '../../volume/volume.js';
import { geometryOf, isocenterOf } from '../camera/camera.js';
import { createContext } from '../context.js';
import { goToBeam, shownBeam } from '../plan/beam-settings.js';
import { prepareScans } from '../scan/prepare.js';
import type { Context, Frame, State } from '../state.js';
import { createStore } from '../store.js';
import { annotate } from './annotate.js';
import type { CreateClip, Recording } from './clip.js';
import { createFrameRenderer } from './frame-renderer.js';
import { fitInto, frameSizeOf } from './frame-size.js';

const FRAME_RATE = 20;

/** A context in which the viewer's own parts can run without changing the viewer. */
const detached = ({ host, state, signal }: Recording, changes?: Partial<State>): Context =>
  createContext(host, createStore({ ...state, ...changes }), signal);

/** What the beam's range and depth are applied to. The viewer keeps only the result, so it is prepared again. */
async function unlimitedVolume(recording: Recording): Promise<Volume> {
  let found: Volume | undefined;
  const context = detached(recording, { error: undefined, limitVolume: async (volume) => (found = volume) });
  prepareScans(context);
  await context.until(['shown', 'error'], () => !!(found ?? context.state.error));
  return found ?? Promise.reject(context.state.error);
}

export const beamClip: CreateClip = async (recording) => {
  const { state, signal } = recording;
  const { beam, range, depth } = shownBeam(state)!;
  const { bounds } = state.scan!;
  const controlPoints = beamFrames(beam);
  const player = detached(recording);
  const views = controlPoints.map((controlPoint) => {
    goToBeam(player, beam, controlPoint, true);
    return player.state.view;
  });
  const geometries = views.map((view) => geometryOf(view, bounds, state.size!));
  const size = frameSizeOf(geometries[0], recording.maxPixels(views.length));
  // A slab turns with the beam, so each view has a volume of its own, and the one on screen cannot meter the others.
  const volume = depth && (await unlimitedVolume(recording));
  const render = createFrameRenderer(recording, volume ? undefined : geometries);

  async function renderAt(index: number): Promise<Frame> {
    const changes = { geometry: fitInto(geometries[index], size), isocenter: isocenterOf(views[index], bounds) };
    if (!volume) return render(changes);
    const slab = await beamVolume(volume, beam, { controlPoint: controlPoints[index], range, depth, signal });
    const backend = state.uploaded!.pyramid.original.gpu ? state.backend : 'cpu';
    const caster = await createRayCaster(slab, { backend, signal });
    return render({ ...changes, caster }).finally(() => caster.dispose());
  }

  let frame: Frame;
  async function draw(index: number): Promise<ImageData> {
    // Where only leaves move, no ray need be cast again.
    if (views[index] !== views[index - 1]) frame = await renderAt(index);
    return annotate(recording, frame, { controlPoint: controlPoints[index] });
  }
  return { name: `drr-beam-${beam.number}`, frameCount: views.length, frameRate: FRAME_RATE, draw };
};
