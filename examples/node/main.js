import { readFile } from 'node:fs/promises';
import { createProjector, fitView, loadVolume } from 'skiagram';

const volume = await loadVolume(await readFile('ct.zip'));
const projector = await createProjector(volume);
const { data } = await projector.project(fitView(volume, { width: 65, height: 65 }));
projector.dispose();
console.log(`The central ray crosses ${data[32 * 65 + 32].toFixed(1)} mm of water.`);
