// A plan's beam from its first control point to its last, seen from its source.
import { createRayCaster } from '../../projector/create-projector.js';
import { beamFrames } from '../../radiotherapy/beam-frames.js';
import { beamVolume } from '../../radiotherapy/beam-volume.js';
import type { Volume } from '../../volume/volume.js';
import { geometryOf, isocenterOf } from '../camera/camera.js';
import type { View } from '../camera/view.js';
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
  function viewAt(controlPoint: number): View {
    goToBeam(player, beam, controlPoint, true);
    return player.state.view;
  }
  const size = frameSizeOf(geometryOf(viewAt(0), bounds, state.size!), recording.maxPixels(controlPoints.length));
  const render = createFrameRenderer(recording);
  const volume = depth && (await unlimitedVolume(recording));

  async function renderAt(view: View, controlPoint: number): Promise<Frame> {
    const geometry = fitInto(geometryOf(view, bounds, state.size!), size);
    const changes = { geometry, isocenter: isocenterOf(view, bounds) };
    if (!volume) return render(changes);
    // A slab turns with the beam, so each view has a volume of its own.
    const slab = await beamVolume(volume, beam, { controlPoint, range, depth, signal });
    const backend = state.uploaded!.pyramid.original.gpu ? state.backend : 'cpu';
    const caster = await createRayCaster(slab, { backend, signal });
    return render({ ...changes, caster }).finally(() => caster.dispose());
  }

  let last: { view: View; frame: Frame } | undefined;
  async function draw(index: number): Promise<ImageData> {
    const controlPoint = controlPoints[index];
    const view = viewAt(controlPoint);
    // Where only leaves move, no ray need be cast again.
    if (view !== last?.view) last = { view, frame: await renderAt(view, controlPoint) };
    return annotate(recording, last.frame, { controlPoint });
  }
  return { name: `drr-beam-${beam.number}`, frameCount: controlPoints.length, frameRate: FRAME_RATE, draw };
};
