// Takes another viewer's scan through the last steps of our own readers, so that both give the same volume.
import { refuseOption } from '../../core/error.js';
import { createPacer } from '../../core/event-loop.js';
import { guessUnit } from '../../volume/create-volume.js';
import { fromItkImage, fromVtkImage, type ItkImage, type VtkImage } from '../../volume/from-host.js';
import { emptyValue, type Volume } from '../../volume/volume.js';
import { resample } from '../dicom/resample.js';
import { finishVolume } from '../raster/finish-volume.js';
import { VoxelStore } from '../raster/voxel-store.js';
import { cornerstoneScan } from './cornerstone.js';
import { splitIntoSlices, type HostScan } from './host-scan.js';
import type { CornerstoneVolume, ImportVolumeOptions, NiivueImage } from './import-volume.js';
import { niivueScan } from './niivue.js';

const plainScan = ({ data, dims, indexToWorld }: Volume): HostScan => ({
  name: 'The image',
  dims,
  indexToWorld,
  slices: splitIntoSlices(data, dims),
  warnings: [],
});

function hostScanOf(image: unknown, options: ImportVolumeOptions): HostScan {
  const has = (key: string): boolean => typeof image === 'object' && image !== null && key in image;
  if (has('getCornerstoneImages')) return cornerstoneScan(image as CornerstoneVolume, options);
  if (has('hdr')) return niivueScan(image as NiivueImage);
  if (has('getExtent')) {
    if (((image as VtkImage).get?.('voxelManager') as { voxelManager?: unknown })?.voxelManager) {
      refuseOption('importVolume needs the Cornerstone3D volume itself, not its imageData.');
    }
    return plainScan(fromVtkImage(image as VtkImage, { unit: 'hu' }));
  }
  if (has('size') && has('direction')) return plainScan(fromItkImage(image as ItkImage, { unit: 'hu' }));
  return refuseOption('importVolume needs a Cornerstone3D volume, an NVImage, a vtkImageData or an ITK-Wasm Image.');
}

export async function copyScan(image: unknown, options: ImportVolumeOptions): Promise<Volume> {
  const { unit, signal, onProgress } = options;
  if (unit !== undefined && unit !== 'hu' && unit !== 'relative') refuseOption("unit must be 'hu' or 'relative'.");
  const { name, slices, places, hints, ...scan } = hostScanOf(image, options);
  const { dims } = scan;

  const pace = createPacer(signal);
  const store = new VoxelStore(name, dims, 'float32', true);
  for (const [k, { samples, ...rescale }] of slices.entries()) {
    await pace();
    store.write(k * samples.length, samples, rescale);
    onProgress?.({ stage: 'Reading', fraction: (k + 1) / slices.length });
  }
  const { data } = store;
  if (places) {
    const empty = hints?.padding?.[0] ?? emptyValue(guessUnit(data));
    const how = { dims, places, empty, isNearest: unit === 'relative' };
    resample(data, how, (fraction) => onProgress?.({ stage: 'Resampling', fraction }));
  }
  return finishVolume(name, { ...scan, data }, { unit }, hints);
}
