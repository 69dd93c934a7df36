// The bodies as a scene file, which the command reads too. It names meshes and structures, and holds no shape.
import { refuseOption } from '../../core/error.js';
import { IDENTITY_POSE } from '../../geometry/pose.js';
import type { Mesh } from '../../mesh/mesh.js';
import { checkSceneFile, sceneFileOf, type SavedBody, type SceneFile } from '../../projector/scene/scene-file.js';
import type { Structure, StructureKey } from '../../volume/labels/labels.js';
import { findStructures } from '../../volume/labels/match-names.js';
import type { Context, State } from '../state.js';
import { english } from '../strings/translate.js';
import { nameAt, type PlacedBody } from './bodies.js';
import { cutBody, fileMesh, fillBody, implantMesh, originOf, type Implant } from './origins.js';

function savedShape(body: PlacedBody, index: number): object {
  const origin = originOf(body);
  // What the host made is known by its name alone.
  if (!origin) return { ['mesh' in body ? 'mesh' : 'volume']: nameAt(body, index, english) };
  if (origin.kind === 'file') return { mesh: origin.file, unit: origin.unit, space: origin.space };
  if ('structures' in origin) return { [origin.kind]: origin.structures.map(({ id }) => id) };
  const { kind, diameter, length, cannulated } = origin;
  return { [kind]: { diameter, ...(length && { length }), ...(cannulated && { cannulated }) } };
}

export const saveScene = ({ bodies = [] }: State): SceneFile =>
  sceneFileOf(
    bodies.map((body, index) => {
      const { name, material, pose } = body;
      return { ...savedShape(body, index), name: name || undefined, ...(material && { material }), pose };
    }),
  );

/** Reads the mesh of this name, if it came with the scene file. */
export type MeshReader = (file: string, space?: 'LPS' | 'RAS') => Promise<Mesh> | undefined;

const baseName = (path: string): string => path.replace(/.*[\\/]/, '');

async function restoreShape(
  context: Context,
  saved: Exclude<SavedBody, { scan: true }>,
  read: MeshReader,
  earlier: PlacedBody[],
): Promise<Partial<PlacedBody>> {
  const { state } = context;
  const { bodies = [], labels } = state;
  const structures = (keys: StructureKey[]): Structure[] =>
    labels ? findStructures('It', keys, labels) : refuseOption('It names structures. Open their labels first.');
  const implant = (kind: Implant['kind'], size: Omit<Implant, 'kind'>): Partial<PlacedBody> => ({
    mesh: implantMesh(state, { kind, ...size }),
  });
  if ('screw' in saved) return implant('screw', saved.screw);
  if ('wire' in saved) return implant('wire', saved.wire);
  if ('ball' in saved) return implant('ball', saved.ball);
  if ('cut' in saved) return cutBody(context, structures(saved.cut), earlier);
  if ('fill' in saved) return fillBody(state, structures(saved.fill), 0);

  const name = 'mesh' in saved ? saved.mesh : saved.volume;
  const hosts = bodies.find((body, index) => !originOf(body) && nameAt(body, index, english) === name);
  if (hosts && 'mesh' in hosts === 'mesh' in saved) return hosts;
  if ('volume' in saved) refuseOption(`It names the volume ${name}. The viewer opens only one, the scan.`);
  const { unit, space } = saved;
  const file = baseName(name);
  const open = bodies
    .map(originOf)
    .flatMap((origin) => (origin?.kind === 'file' && origin.file === file && origin.space === space ? origin : []));
  const loaded =
    (await read(file, space)) ?? open[0]?.loaded ?? refuseOption(`It needs ${file}. Drop the two together.`);
  return { mesh: fileMesh(state, { file, loaded, unit, space }) };
}

export async function restoreScene(context: Context, json: unknown, read: MeshReader): Promise<PlacedBody[]> {
  const bodies: PlacedBody[] = [];
  for (const saved of checkSceneFile(json).bodies) {
    const { name, material, pose } = saved;
    if (!('scan' in saved)) {
      const body = await restoreShape(context, saved, read, bodies);
      bodies.push({ ...body, name: name ?? body.name, material, pose } as PlacedBody);
    } else if (pose.some((x, i) => x !== IDENTITY_POSE[i])) refuseOption('It moves the scan, which the viewer cannot.');
  }
  return bodies;
}
