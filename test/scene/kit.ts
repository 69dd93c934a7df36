// Meshes and scenes for the tests of both backends. The browser tests load this file too.
import { createProjector, createVolume, radiograph } from '../../src/index.js';
import { addScaled, subtract } from '../../src/core/vec.js';
import { rotationAbout, multiplyBases } from '../../src/geometry/rotation.js';
import { ballMesh, screwMesh, wireMesh } from '../../src/mesh/implants.js';
import { chordLength } from '../../src/mesh/intersect.js';
import { largestDifference } from '../radiograph/scenes.js';

export { ballMesh, createProjector, largestDifference, radiograph, screwMesh, wireMesh };

export function poseOf(translation, [x, y, z] = [0, 0, 0]) {
  const axes = multiplyBases(rotationAbout(2, z), rotationAbout(1, y), rotationAbout(0, x));
  return [...axes.flatMap((axis) => [...axis, 0]), ...translation, 1];
}

/** A box about the origin, with a cavity of half its size if it is hollow. */
export function boxMesh([x, y, z], isHollow = false) {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((k) => [x, y, z].map((mm, a) => (k & (1 << a) ? mm : -mm) / 2));
  const faces = [...'021123456576015054263673046062137175'].map(Number);
  const positions = isHollow ? [...corners, ...corners.map((mm) => mm / 2)] : corners;
  const triangles = isHollow ? [...faces, ...faces.toReversed().map((k) => k + 8)] : faces;
  return { positions: Float32Array.from(positions), triangles: Uint32Array.from(triangles), warnings: [] };
}

export const along = (direction, u, v, side): any => ({
  direction,
  center: [0, 0, 0],
  u,
  v,
  width: side,
  height: side,
});
export const downZ = (side, pixelMm = 1) => along([0, 0, 1], [pixelMm, 0, 0], [0, pixelMm, 0], side);

const cone = (source, center, pixelMm, more = {}): any => ({
  ...{ source, center, u: [pixelMm, 0, 0.1 * pixelMm], v: [0, -pixelMm, 0], width: 23, height: 19 },
  ...more,
});

const VIEWS = {
  cone: cone([90, 60, -500], [-27, -18, 150], 1.1),
  mirrored: cone([90, 60, -500], [-27, -18, 150], 1.1, { v: [0, 1.1, 0] }),
  parallel: along([3, 1, 1], [0, 0, 1.3], [0.3, 0.9, 0], 21),
  'source inside': cone([2.6, 0.3, -4.2], [0, 0, 30], 5),
  'detector inside': cone([30, 20, -300], [0, 0, 1], 0.7),
  'virtual detector': cone([30, 20, -300], [0, 0, 1], 0.7, { beyondDetector: true }),
  'behind the source': cone([0, 0, 60], [0, 0, 300], 1),
};

/** The worst error in millimetres of each view, against one ray at a time through every triangle. */
export async function chordErrors(backend) {
  const errors = {};
  const meshes = { screw: screwMesh({ diameter: 9, length: 14, cannulated: true }), box: boxMesh([12, 9, 14], true) };
  for (const [kind, mesh] of Object.entries(meshes)) {
    const projector = await createProjector({ bodies: [{ mesh, material: 'water' }] }, { backend });
    for (const [name, view] of Object.entries(VIEWS)) {
      const { data } = await projector.project(view);
      const error = (mm, i) => {
        if (kind === 'screw' && i % 7) return 0;
        const [x, y] = [(i % view.width) - (view.width - 1) / 2, Math.floor(i / view.width) - (view.height - 1) / 2];
        const pixel = addScaled(addScaled(view.center, view.u, x), view.v, y);
        if (!view.source) return mm - chordLength(mesh, pixel, view.direction);
        return mm - chordLength(mesh, view.source, subtract(pixel, view.source), 0, view.beyondDetector ? Infinity : 1);
      };
      errors[`${kind}, ${name}, ${projector.info.backend}`] = Math.max(...data.map(error).map(Math.abs));
    }
    projector.dispose();
  }
  return errors;
}

/** Chords of rays that run through a box's edges and vertices and along its faces, and their sum with oversampling. */
export async function edgeChords(backend) {
  const projector = await createProjector({ bodies: [{ mesh: boxMesh([8, 8, 6]), material: 'water' }] }, { backend });
  const straight = await projector.project(downZ(11));
  const turned = await projector.project(downZ(21, Math.SQRT1_2), { poses: [poseOf([0, 0, 900], [0, 0, 45])] });
  const fine = await projector.project(downZ(11), { oversampling: 2 });
  projector.dispose();
  return { straight: [...straight.data], turned: [...turned.data], fine: [...fine.data] };
}

/** A block of soft tissue with a bone in it. */
export function limb() {
  const data = new Int16Array(20 ** 3).map((_, i) => {
    const [x, y] = [(i % 20) - 9.5, (Math.floor(i / 20) % 20) - 9.5];
    const isBone = Math.hypot(x - 2, y) < 3 && i >= 5 * 400 && i < 15 * 400;
    return isBone ? 900 : Math.hypot(x, y) < 9 ? 40 : -1000;
  });
  return createVolume({ data, dims: [20, 20, 20], spacing: [5, 5, 5], origin: [-47.5, -47.5, -47.5] });
}

export const SIDE_VIEW: any = {
  ...{ source: [40, -700, 30], center: [-20, 350, -15], u: [3, 0, 0], v: [0, 0, -3], width: 70, height: 60 },
};

/** Radiographs of a scene with more bodies and substances than one pass takes. */
export async function crowdedPictures(backend) {
  const [mesh, volume] = [boxMesh([14, 5, 12]), limb()];
  const materials = ['titanium', 'steel', 'cobalt-chrome', 'pmma', 'polyethylene', { iodineMgPerMl: 200 }];
  const meshes = [...materials, ...Array(6).fill('steel'), 'bone', 'water'].map((material, k) => ({
    ...{ mesh, material, pose: poseOf([7 * k - 45, 0, 11 * (k % 5) - 20], [9 * k + 1, 20, 3]) },
  }));
  const pictures = [];
  for (const bodies of [[{ volume }, { volume, pose: poseOf([60, 0, 50], [0, 30, 0]) }, ...meshes], meshes]) {
    const projector = await createProjector({ bodies }, { backend });
    for (const look of ['radiograph', { preset: 'bone', blurMm: 2, windowScale: 3 }] as const) {
      pictures.push((await radiograph(projector, SIDE_VIEW, look, { method: 'gjp-linear' })).grey);
    }
    projector.dispose();
  }
  return pictures;
}
