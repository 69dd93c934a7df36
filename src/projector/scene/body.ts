import { refuseOption } from '../../core/error.js';
import { checkPose, IDENTITY_POSE, type Pose } from '../../geometry/pose.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Volume } from '../../volume/volume.js';
import { checkMaterial, type Material } from './materials.js';

/** A volume with a material holds, in each voxel, the share of it that the material fills. */
export type Body = ({ volume: Volume; material?: Material } | { mesh: Mesh; material: Material }) & {
  /** By default the identity. */
  pose?: Pose;
};

/** Bodies add up, and may share a volume or a mesh. */
export interface Scene {
  bodies: readonly Body[];
}

export interface CheckedBody {
  shape: Volume | Mesh;
  material?: Material;
  pose: Pose;
}

const FIELDS = ['volume', 'mesh', 'material', 'pose'];

function checkBody(body: unknown, k: number): CheckedBody {
  const name = `bodies[${k}]`;
  const { volume, mesh, material, pose } = (body ?? {}) as { volume?: Volume; mesh?: Mesh } & Partial<CheckedBody>;
  if (!volume === !mesh) refuseOption(`${name} must be { volume } or { mesh, material }.`);
  if (volume && !volume.data) refuseOption(`${name}.volume must be what loadVolume or createVolume gave.`);
  if (mesh && !(mesh.positions instanceof Float32Array && mesh.triangles instanceof Uint32Array)) {
    refuseOption(`${name}.mesh must be what loadMesh gave.`);
  }
  // Other fields are the caller's own, but one of these would leave the body unmoved with no word.
  const misnamed = Object.keys(body!).find((key) => /^(poses|matrix|transform|position|rotation)$/.test(key));
  if (misnamed && !pose) refuseOption(`${name} has ${misnamed}, but its fields are ${FIELDS.join(', ')}.`);
  return {
    shape: (volume ?? mesh)!,
    material: volume && material === undefined ? undefined : checkMaterial(`${name}.material`, material),
    pose: checkPose(`${name}.pose`, pose ?? IDENTITY_POSE),
  };
}

export function checkBodies(bodies: unknown): CheckedBody[] {
  if (!Array.isArray(bodies) || !bodies.length) refuseOption('bodies must be a list of at least one body.');
  return Array.from(bodies, checkBody);
}
