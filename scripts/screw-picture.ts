// Draws docs/images/screw.png, a pedicle screw in the synthetic chest: npx vite-node scripts/screw-picture.ts
import { writeFileSync } from 'node:fs';
import { cArm, createProjector, radiograph, type Vec3 } from '../src/index.js';
import { encodePng } from '../src/io/write/png.js';
import { screwMesh } from '../src/mesh/implants.js';
import { buildChest } from '../src/phantom/chest/build.js';
import { readPose } from '../src/projector/scene/scene-file.js';

const SIDE = 320;
/** Through the left pedicle of the tenth thoracic vertebra. */
const isocenter: Vec3 = [7, 62, -70];
const [TILT, MEDIAL] = [80, -8];

const pose = readPose('pose', { rotation: [TILT, 0, MEDIAL], translation: isocenter });
const screw = { mesh: screwMesh({ diameter: 5, length: 42, cannulated: true }), material: 'titanium' as const, pose };
const projector = await createProjector({ bodies: [{ volume: buildChest().volume }, screw] });
const arm = { isocenter, sourceToIsocenter: 750, sourceToDetector: 1100, width: SIDE, height: SIDE, pixelSize: 0.55 };
const views = [{}, { primary: 90 }, { primary: MEDIAL, secondary: 90 - TILT }].map((angles) =>
  cArm({ ...arm, ...angles }),
);
const data = new Uint8Array(views.length * SIDE * SIDE);
for (const [panel, view] of views.entries()) {
  const { grey } = await radiograph(projector, view, { kvp: 75, windowShift: 0.1 }, { oversampling: 2 });
  grey.forEach((value, i) => {
    data[(Math.floor(i / SIDE) * views.length + panel) * SIDE + (i % SIDE)] = Math.round(255 * value);
  });
}
projector.dispose();
writeFileSync('docs/images/screw.png', encodePng({ width: views.length * SIDE, height: SIDE, data }));
