import { metaData, volumeLoader } from '@cornerstonejs/core';
import { importVolume } from 'skiagram';
import 'skiagram/element';
import { syntheticChest } from 'skiagram/lab';
import { keepInStep } from './keep-in-step.js';
import { showSlices } from './slices.js';

/** Stands for the volume that your site has loaded. The built-in chest's axes are the patient's. */
async function exampleVolume() {
  const { data, dims, indexToWorld: m } = (await syntheticChest()).volume;
  return volumeLoader.createLocalVolume('chest', {
    scalarData: data,
    dimensions: dims,
    spacing: [m[0], m[5], m[10]],
    origin: m.slice(12, 15),
    direction: [1, 0, 0, 0, 1, 0, 0, 0, 1],
    metadata: { Modality: 'CT', FrameOfReferenceUID: 'chest' },
  });
}

const volume = await exampleVolume();
const crosshairs = await showSlices(volume);

const viewer = document.querySelector('drr-viewer');
viewer.volume = await importVolume(volume, { metaData });
keepInStep(viewer, crosshairs);
