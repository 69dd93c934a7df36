import { refuseOption } from '../core/error.js';
import type { PosedBody } from '../projector/scene/cast-body.js';
import type { Projector } from '../projector/types.js';
import { bodiesOf, registerBody } from './register.js';
import type { RegisterOptions, RegisterProgress, Registration, XrayView } from './types.js';

/** The views of each moment. A generator may load each moment's images when it is asked. */
export type XraySequence = Iterable<XrayView[]> | AsyncIterable<XrayView[]>;

export interface TrackOptions extends Omit<RegisterOptions, 'onProgress'> {
  onProgress?: (progress: RegisterProgress & { frame: number }) => void;
  /** Gets each result as it is found, so that an abort loses none. */
  onFrame?: (result: Registration, frame: number) => void;
}

/** `track`, for bodies that need not be those of one projector. */
export async function trackBody(
  bodies: PosedBody[],
  sequence: XraySequence,
  options: TrackOptions = {},
): Promise<Registration[]> {
  if (!(Symbol.iterator in Object(sequence) || Symbol.asyncIterator in Object(sequence))) {
    refuseOption('The sequence must be a list that holds a list of views for each frame.');
  }
  const results: Registration[] = [];
  let { start } = options;
  for await (const views of sequence) {
    const frame = results.length;
    const result = await registerBody(bodies, views, {
      ...options,
      start,
      onProgress: (progress) => options.onProgress?.({ ...progress, frame }),
    });
    // A pose that matches nothing is no place to go on from. One of two that match equally is.
    if (!result.warnings.some(({ code }) => code === 'poor-match')) start = result.pose;
    results.push(result);
    options.onFrame?.(result, frame);
  }
  return results;
}

/** Registers each frame of a sequence, starting from the last pose that matched. */
export async function track(
  projector: Projector,
  sequence: XraySequence,
  options?: TrackOptions,
): Promise<Registration[]> {
  return trackBody(bodiesOf(projector, options?.poses), sequence, { ...options });
}
