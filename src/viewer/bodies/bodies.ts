// The bodies beside the scan, as the element's property has them. All else about them loads with the first.
import { refuseOption } from '../../core/error.js';
import type { Pose } from '../../geometry/pose.js';
import type { Mesh } from '../../mesh/mesh.js';
import { checkBodies, type Body } from '../../projector/scene/body.js';
import type { Volume } from '../../volume/volume.js';
import type { Translate } from '../strings/translate.js';

/** Its `name` stands in the list of bodies. */
export type ViewerBody = Body & { name?: string };
export type PlacedBody = ViewerBody & { pose: Pose };

export const shapeOf = (body: Body): Mesh | Volume => ('mesh' in body ? body.mesh : body.volume);

export const nameAt = ({ name }: ViewerBody, index: number, t: Translate): string =>
  name || t('Body {number}', { number: index + 1 });

/** Meshes and volumes are shared, and the rest is copied. */
export const copyBodies = (bodies: readonly PlacedBody[] = []): PlacedBody[] =>
  bodies.map((body) => ({ ...body, ...structuredClone({ material: body.material, pose: body.pose }) }) as PlacedBody);

const fieldsOf = ({ name, material, pose }: PlacedBody): string => JSON.stringify([name, material, pose]);

export const isSameBody = (a: PlacedBody, b: PlacedBody | undefined): boolean =>
  !!b && shapeOf(a) === shapeOf(b) && fieldsOf(a) === fieldsOf(b);

/** Undefined for none. What is as in `before` is taken from there, so that its rays are not cast again. */
export function checkViewerBodies(value: unknown, before: PlacedBody[] | undefined): PlacedBody[] | undefined {
  if (Array.isArray(value) && !value.length) return undefined;
  const bodies = checkBodies(value).map(({ shape, material, pose }, k) => {
    const { name } = (value as ViewerBody[])[k];
    if (name !== undefined && typeof name !== 'string') refuseOption(`bodies[${k}].name must be text.`);
    const body = { ['data' in shape ? 'volume' : 'mesh']: shape, material, pose, name } as unknown as PlacedBody;
    return isSameBody(body, before?.[k]) ? before![k] : body;
  });
  return bodies.length === before?.length && bodies.every((body, k) => body === before[k]) ? before : bodies;
}
