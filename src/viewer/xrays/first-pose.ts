// A scan's coordinates often have nothing to do with a calibration's, so it may have to be put into the beams.
import { compose, transformPoint, type Vec3 } from '../../core/vec.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { Pose } from '../../geometry/pose.js';
import { gridCenter } from '../../geometry/views.js';
import { cameraOf, isInView } from '../../register/camera.js';
import { centeredPose } from '../../register/point-pairs.js';
import type { Volume } from '../../volume/volume.js';

/** The scan is probed at this many places along each axis. */
const LATTICE = 16;

/** `pose` itself, unless an X-ray then sees nothing of the scan. */
export function poseInBeams(geometries: Geometry[], volume: Volume, pose: Pose): Pose {
  const [cameras, toWorld] = [geometries.map(cameraOf), compose(pose, volume.indexToWorld)];
  const probes = Array.from({ length: LATTICE ** 3 }, (_, i) => {
    const index = volume.dims.map((count, k) => (count * ((Math.floor(i / LATTICE ** k) % LATTICE) + 0.5)) / LATTICE);
    return transformPoint(toWorld, index as Vec3);
  });
  const isSeen = cameras.every((camera) => probes.some((point) => isInView(camera, point)));
  return isSeen ? pose : centeredPose(cameras, pose, gridCenter(volume));
}
