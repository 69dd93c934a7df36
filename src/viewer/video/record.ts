// From a clip to a file, in the first format whose encoder works.
import { abortable, linkedTo } from '../../core/abort.js';
import { yieldToEventLoop } from '../../core/event-loop.js';
import type { CreateClip, Recording } from './clip.js';
import type { VideoFormat, VideoWriter } from './formats.js';

/** An encoder that has failed may never answer. */
const STALL_MS = 30_000;

class EncoderFailure extends Error {}

export interface VideoFile {
  name: string;
  format: VideoFormat;
  content: BlobPart;
}

type Report = (done: number, frameCount: number) => void;

/** Tells a failure of the encoder, which another format may not have, from one of the picture. */
async function encoding<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stalled = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error('The encoder does not answer.')), STALL_MS);
  });
  try {
    return await abortable(Promise.race([work, stalled]), signal);
  } catch (cause) {
    signal.throwIfAborted();
    throw new EncoderFailure(`The video could not be encoded. ${(cause as Error).message}`, { cause });
  } finally {
    clearTimeout(timer);
  }
}

async function recordAs(
  format: VideoFormat,
  create: CreateClip,
  recording: Recording,
  report: Report,
): Promise<VideoFile> {
  const { signal } = recording;
  const clip = await create(recording);
  let writer: VideoWriter | undefined;
  for (let index = 0; index < clip.frameCount; index++) {
    report(index, clip.frameCount);
    // A frame that needs no new rays would otherwise give Cancel no turn.
    await yieldToEventLoop();
    signal.throwIfAborted();
    const picture = await clip.draw(index);
    writer ??= await encoding(format.open(picture, clip, signal), signal);
    await encoding(writer.add(picture, index), signal);
  }
  return { name: clip.name + format.ending, format, content: await encoding(writer!.finish(), signal) };
}

/** No picture is kept once it is encoded, so after a failure the next format draws them all again. */
export async function record(
  [format, ...fallbacks]: VideoFormat[],
  create: CreateClip,
  viewer: Omit<Recording, 'maxPixels'>,
  report: Report,
): Promise<VideoFile> {
  const attempt = linkedTo(viewer.signal);
  try {
    return await recordAs(format, create, { ...viewer, maxPixels: format.maxPixels, signal: attempt.signal }, report);
  } catch (error) {
    if (!(error instanceof EncoderFailure && fallbacks.length)) throw error;
  } finally {
    attempt.abort(undefined);
    attempt.unlink();
  }
  return record(fallbacks, create, viewer, report);
}
