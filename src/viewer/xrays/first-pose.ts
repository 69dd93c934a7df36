// A scan's coordinates often have nothing to do with a calibration's, so it may have to be put into the beams.
import { add, addScaled, compose, dot, normalize, scale, subtract, transformPoint, type Vec3 } from '../../core/vec.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { Pose } from '../../geometry/pose.js';
import { pixelRay, projectPoint } from '../../geometry/project-point.js';
import { gridCenter } from '../../geometry/views.js';
import type { Volume } from '../../volume/volume.js';
import { translated } from '../bodies/moves.js';

const LATTICE = 16;
const ROUNDS = 50;
/** The share of the way from the source to the detector at which a patient who is behind the source is put. */
const PATIENT_DEPTH = 0.75;

function isSeen(geometry: Geometry, point: Vec3): boolean {
  const [column, row] = projectPoint(geometry, point);
  return column >= 0 && row >= 0 && column < geometry.width && row < geometry.height;
}

/** Where the rays through the images' middles come nearest to each other, and to `point` if that leaves a choice. */
function middleOfBeams(geometries: Geometry[], point: Vec3): Vec3 {
  const [{ source, center }] = geometries;
  const isBehind = Number.isNaN(projectPoint(geometries[0], point)[0]);
  let at = isBehind ? addScaled(source!, subtract(center, source!), PATIENT_DEPTH) : point;
  const rays = geometries.map((each) => pixelRay(each, [each.width / 2, each.height / 2]));
  for (let round = 0; round < ROUNDS; round++) {
    const feet = rays.map(({ origin, direction }) => {
      const along = normalize(direction);
      return addScaled(origin, along, dot(subtract(at, origin), along));
    });
    at = scale(feet.reduce(add), 1 / feet.length);
  }
  return at;
}

/** Whether a part of the scan lies in the beam, by a coarse lattice of its voxels. */
function seesScan(geometry: Geometry, { dims, indexToWorld }: Volume, pose: Pose): boolean {
  const toWorld = compose(pose, indexToWorld);
  return Array.from({ length: LATTICE ** 3 }).some((_, i) => {
    const index = dims.map((count, k) => (count * ((Math.floor(i / LATTICE ** k) % LATTICE) + 0.5)) / LATTICE);
    return isSeen(geometry, transformPoint(toWorld, index as Vec3));
  });
}

/** `pose` itself, unless an X-ray then sees nothing of the scan. */
export function poseInBeams(geometries: Geometry[], volume: Volume, pose: Pose): Pose {
  if (geometries.every((geometry) => seesScan(geometry, volume, pose))) return pose;
  const middle = transformPoint(pose, gridCenter(volume));
  return translated(pose, subtract(middleOfBeams(geometries, middle), middle));
}
