// The frames of an X-ray sequence that have been aligned, each with the DRR in its own pose.
import type { ImageSize } from '../../core/image.js';
import { compose, invert } from '../../core/vec.js';
import { intoBody, type Pose } from '../../geometry/pose.js';
import { crossOut, edgeOpacity, greyLevels, paintXray, shrunkXray } from '../../register/overlay.js';
import { selectedOf } from '../bodies/edit.js';
import type { State } from '../state.js';
import { alignmentAt, chequerSide, displayOf, frameCountOf, patientPoseOf, viewAt } from '../xrays/comparison.js';
import type { Xray } from '../xrays/xrays.js';
import { annotate } from './annotate.js';
import type { CreateClip, Recording } from './clip.js';
import { createFrameRenderer } from './frame-renderer.js';
import { fitInto, frameSizeOf, tilePictures } from './frame-size.js';

const FRAME_RATE = 10;

const trackedFrames = (state: State): number[] =>
  Array.from({ length: frameCountOf(state) }, (_, frame) => frame).filter((frame) => alignmentAt(state, frame));

/** The poses in which what was aligned, the selected body or else the patient, has `pose` in the X-rays' world. */
function posesFor(state: State, pose: Pose): { patientPose: Pose; bodies: State['bodies'] } {
  const [selected, patientPose] = [selectedOf(state), patientPoseOf(state)];
  if (!selected) return { patientPose: pose, bodies: state.bodies };
  const moved = { ...selected, pose: compose(invert(patientPose), pose) };
  return { patientPose, bodies: state.bodies!.map((body) => (body === selected ? moved : body)) };
}

/** Mixes `over` into `picture`, by a share for each pixel. */
function mixInto(picture: ImageData, over: ImageData, shareAt: (x: number, y: number) => number): void {
  const { width, height, data } = picture;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const share = shareAt(x, y);
      for (let i = at; i < at + 3; i++) data[i] += share * (over.data[i] - data[i]);
    }
  }
}

/** Gives one X-ray's pictures in a frame, as the display's mode shows them: side by side two, and otherwise one. */
function createXrayPainter(recording: Recording, xray: Xray, cell: ImageSize): (frame: number) => Promise<ImageData[]> {
  const { state } = recording;
  const { mode, opacity, inverted } = displayOf(state);
  const render = createFrameRenderer(recording);
  /** The X-ray's black and white, from the first frame. */
  let levels: number[] | undefined;

  return async (index) => {
    const [view, { pose, trusted }] = [viewAt(xray, index), alignmentAt(state, index)!];
    const { patientPose, bodies } = posesFor(state, pose);
    // The rays go on past the detector, as the registration's do.
    const rays = { ...fitInto(view.geometry, cell), ...(view.geometry.source && { beyondDetector: true }) };
    const frame = await render({ geometry: intoBody(rays, patientPose), bodies });
    const { width, height } = frame;

    const greys = shrunkXray(view, frame);
    levels ??= inverted.includes(xray) ? greyLevels(greys.data).reverse() : greyLevels(greys.data);
    const { data } = paintXray(greys, levels, mode === 'edges' ? edgeOpacity(frame.projection) : undefined);
    const painted = new ImageData(data as ImageDataArray, width, height);
    const side = chequerSide(frame);
    if (mode === 'blend') mixInto(frame.picture, painted, () => opacity);
    if (mode === 'chequer')
      mixInto(frame.picture, painted, (x, y) => (Math.floor(x / side) + Math.floor(y / side)) % 2);

    // The blades would cover the X-ray too, which has its own.
    const open = { ...recording, state: { ...state, collimation: undefined } };
    const picture = await annotate(open, mode === 'edges' ? { ...frame, picture: painted } : frame);
    if (!trusted) crossOut(picture);
    return mode === 'side' ? [painted, picture] : [picture];
  };
}

export const trackClip: CreateClip = async (recording) => {
  const { state } = recording;
  const [frames, xrays] = [trackedFrames(state), state.xrays!];
  const isSideBySide = displayOf(state).mode === 'side';
  const cellCount = xrays.length * (isSideBySide ? 2 : 1);
  const cell = frameSizeOf(viewAt(xrays[0], frames[0]).geometry, recording.maxPixels(frames.length) / cellCount);
  const painters = xrays.map((xray) => createXrayPainter(recording, xray, cell));

  async function draw(index: number): Promise<ImageData> {
    const rows: ImageData[][] = [];
    for (const paint of painters) rows.push(await paint(frames[index]));
    return tilePictures(isSideBySide ? rows : [rows.flat()], cell);
  }
  return { name: 'tracked-frames', frameCount: frames.length, frameRate: FRAME_RATE, draw };
};
