import type { TaskOptions } from '../../core/progress.js';
import { callWithInputs } from '../loader/call-with-inputs.js';
import type { VolumeInput } from '../loader/inputs.js';
import workerUrl from './image-worker.ts?standalone';
import type { XrayImage } from './xray-image.js';

export interface ImageOptions extends TaskOptions {
  /** Sent with the requests for URLs. */
  headers?: HeadersInit;
}

/** Reads a DICOM X-ray, a PNG, a JPEG or a TIFF in a worker. A list of files is a sequence of frames, in that order. */
export const loadImage = (input: VolumeInput, options?: ImageOptions): Promise<XrayImage> =>
  callWithInputs(workerUrl, 'load', input, {}, { ...options });
