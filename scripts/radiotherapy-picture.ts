// Draws docs/images/radiotherapy.png, two beams of the example plan: npx vite-node scripts/radiotherapy-picture.ts
import { writeFileSync } from 'node:fs';
import { createProjector, radiograph } from '../src/index.js';
import { encodePng } from '../src/io/write/png.js';
import { chestPlan } from '../src/phantom/chest-plan.js';
import { buildChest } from '../src/phantom/chest/build.js';
import { beamView } from '../src/radiotherapy.js';
import { beamStrokes, structureStroke } from '../src/radiotherapy/draw/beam-lines.js';
import { drawStrokes } from '../src/radiotherapy/draw/draw-strokes.js';

const SIDE = 440;

const chest = buildChest();
const { beams, structures } = chestPlan(chest);
const projector = await createProjector(chest.volume);
const data = new Uint8Array(2 * 4 * SIDE * SIDE);
for (const [panel, beam] of beams.slice(0, 2).entries()) {
  const view = beamView(beam, { width: SIDE, pixelSize: 0.55 });
  const strokes = [
    ...beamStrokes(beam, view, { leaves: true }),
    ...structures.map((roi) => structureStroke(structures, roi, view)),
  ];
  const { rgba } = await radiograph(projector, view);
  const drawn = drawStrokes({ width: SIDE, height: SIDE, data: rgba }, strokes).data;
  for (let row = 0; row < SIDE; row++) {
    data.set(drawn.subarray(4 * SIDE * row, 4 * SIDE * (row + 1)), 4 * SIDE * (2 * row + panel));
  }
}
projector.dispose();
writeFileSync('docs/images/radiotherapy.png', encodePng({ width: 2 * SIDE, height: SIDE, data }));
