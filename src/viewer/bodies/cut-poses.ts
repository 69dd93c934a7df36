// Where the structures that were picked up are now. It stands apart, so that asking downloads nothing else of bodies.
import { IDENTITY_POSE, type Pose } from '../../geometry/pose.js';
import type { Volume } from '../../volume/volume.js';
import type { PlacedBody } from './bodies.js';

/** The ids of the structures that a body's volume was cut from. */
export const cutIds = new WeakMap<Volume, number[]>();

export const poseOfStructure = (id: number, bodies: PlacedBody[] = []): Pose =>
  bodies.find((body) => 'volume' in body && cutIds.get(body.volume)?.includes(id))?.pose ?? IDENTITY_POSE;
