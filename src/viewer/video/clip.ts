import type { Timing } from '../../io/write/gif.js';
import type { Context, State } from '../state.js';

/** The viewer as it was when the video was asked for. The user may go on turning the view while it is made. */
export interface Recording extends Pick<Context, 'host'> {
  state: Readonly<State>;
  /** The most that a frame may have, given how many frames there are. */
  maxPixels(frameCount: number): number;
  /** Aborts when the recording ends, in any way. */
  signal: AbortSignal;
}

/** What a video shows. */
export interface Clip extends Timing {
  /** For the file. It is never the scan's name, which may be the patient's. */
  name: string;
  /** Frames are asked for in order, and all have one size. */
  draw(index: number): Promise<ImageData>;
}

export type CreateClip = (recording: Recording) => Promise<Clip>;
