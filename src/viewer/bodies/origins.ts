// The bodies that the user makes, and what each shape was made from, so that it can be resized, saved and made again.
import { detailsOf, refuseOption } from '../../core/error.js';
import { transformPoint, type Vec3 } from '../../core/vec.js';
import { IDENTITY_POSE } from '../../geometry/pose.js';
import { MM_PER_UNIT } from '../../io/mesh/mesh-options.js';
import { ballMesh, screwMesh, wireMesh } from '../../mesh/implants.js';
import type { Mesh } from '../../mesh/mesh.js';
import { cropVolume } from '../../volume/crop.js';
import { cutStructure } from '../../volume/labels/cut-structure.js';
import type { Structure } from '../../volume/labels/labels.js';
import { structureMask } from '../../volume/labels/mask.js';
import { boundsOfRuns } from '../../volume/labels/runs.js';
import { selectLabels } from '../../volume/labels/select-labels.js';
import type { Volume } from '../../volume/volume.js';
import { structureName } from '../labels/structures.js';
import { volumeOf } from '../scan/prepare.js';
import type { Context, State } from '../state.js';
import { createTranslate, english } from '../strings/translate.js';
import { setImplantAxis } from './axis.js';
import { shapeOf, type PlacedBody } from './bodies.js';
import { cutIds } from './cut-poses.js';

const IMPLANTS = { screw: screwMesh, wire: wireMesh, ball: ballMesh };
export type MeshUnit = keyof typeof MM_PER_UNIT;

export interface Implant {
  kind: keyof typeof IMPLANTS;
  diameter: number;
  /** A ball has none. */
  length?: number;
  cannulated?: boolean;
}

export interface MeshFile {
  file: string;
  /** The file as it was read, in millimetres. */
  loaded: Mesh;
  unit?: MeshUnit;
  space?: 'LPS' | 'RAS';
}

export type Origin =
  | Implant
  | ({ kind: 'file' } & MeshFile)
  | { kind: 'fill'; structures: Structure[] }
  | { kind: 'cut'; structures: Structure[]; from: Pick<Volume, 'data' | 'unit'> };

const origins = new WeakMap<Mesh | Volume, Origin & { request: State['chosenFor'] }>();

/** Undefined for a shape that the host made. `request` is the scan that it was made for. */
export const originOf = (body: PlacedBody): ReturnType<typeof origins.get> => origins.get(shapeOf(body));

function remember<Shape extends Mesh | Volume>({ chosenFor }: State, shape: Shape, origin: Origin): Shape {
  origins.set(shape, { ...origin, request: chosenFor });
  return shape;
}

export function implantMesh(state: State, implant: Implant): Mesh {
  const mesh = IMPLANTS[implant.kind](implant as Required<Implant>);
  setImplantAxis(mesh, implant.kind !== 'ball');
  return remember(state, mesh, implant);
}

export function fileMesh(state: State, source: MeshFile): Mesh {
  const { loaded, unit } = source;
  const factor = MM_PER_UNIT[unit ?? 'mm'];
  const positions = factor === 1 ? loaded.positions : loaded.positions.map((x) => x * factor);
  const warnings = loaded.warnings.filter(({ code }) => !unit || code !== 'unlikely-size');
  return remember(state, { ...loaded, positions, warnings }, { ...source, kind: 'file' });
}

const nameOf = (structures: Structure[], t = english): string =>
  structures.map(({ name }) => structureName(name, t)).join(', ');

export function fillBody(state: State, structures: Structure[], iodineMgPerMl: number): PlacedBody {
  const volume = remember(state, structureMask(state.labels!, structures), { kind: 'fill', structures });
  const t = createTranslate(() => state);
  const name = t('Iodine in {structure}', { structure: nameOf(structures, t) });
  return { volume, material: { iodineMgPerMl }, pose: IDENTITY_POSE, name };
}

export const cutStructuresOf = (bodies: PlacedBody[] = []): number[] =>
  bodies.map(originOf).flatMap((origin) => (origin?.kind === 'cut' ? origin.structures.map(({ id }) => id) : []));

/** Structures as one body. A rim that they share with one of `others` stays with that. */
export async function cutBody(
  { state, signal, t }: Context,
  structures: Structure[],
  others: PlacedBody[],
): Promise<PlacedBody> {
  const [scan, labels, taken] = [volumeOf(state)!, state.labels!, cutStructuresOf(others)];
  const ids = structures.map(({ id }) => id);
  if (ids.some((id) => taken.includes(id))) refuseOption(`${nameOf(structures)} has been picked up already.`);
  // Only the structure's surroundings are copied.
  const { low, high } = boundsOfRuns(
    structures.map(({ runs }) => runs),
    labels.dims,
  );
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) =>
    transformPoint(labels.indexToWorld, low.map((n, axis) => (corner & (1 << axis) ? high[axis] + 2 : n - 2)) as Vec3),
  );
  const [min, max] = [Math.min, Math.max].map(
    (pick) => [0, 1, 2].map((axis) => pick(...corners.map((corner) => corner[axis]))) as Vec3,
  );
  let around = await cropVolume(scan, { min, max }, { signal });
  if (taken.length) around = await selectLabels(around, labels, { hide: taken, fill: 'tissue', signal });
  const { body } = await cutStructure(around, labels, { structures: ids, signal }).catch((error: Error) =>
    detailsOf(error).isSoftTissue
      ? refuseOption(`${nameOf(structures)} holds nothing denser than soft tissue, so it cannot be picked up.`)
      : Promise.reject(error),
  );
  const volume = remember(state, body, { kind: 'cut', structures, from: scan });
  cutIds.set(volume, ids);
  return { volume, pose: IDENTITY_POSE, name: nameOf(structures, t) };
}
