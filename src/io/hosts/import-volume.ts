import type { TaskOptions } from '../../core/progress.js';
import type { ItkImage, VtkImage } from '../../volume/from-host.js';
import type { Unit, Volume } from '../../volume/volume.js';

/** What `importVolume` uses of a Cornerstone3D `ImageVolume`. */
export interface CornerstoneVolume {
  imageIds: string[];
  dimensions: ArrayLike<number>;
  spacing: ArrayLike<number>;
  origin: ArrayLike<number>;
  direction: ArrayLike<number>;
  getCornerstoneImages(): unknown[];
}

/** What `importVolume` uses of a NiiVue `NVImage`. */
export interface NiivueImage {
  name: string;
  hdr: object | null;
  img?: unknown;
  frame4D: number;
  imageType?: number;
}

export interface ImportVolumeOptions extends TaskOptions {
  /** Cornerstone3D's `metaData`. Its volumes need it, since only there is each slice's position. */
  metaData?: { get(module: string, imageId: string): unknown };
  /** Takes the values as they are, in this unit. By default the scan tells what they mean, and a warning says so. */
  unit?: Unit;
}

/**
 * Copies a scan that Cornerstone3D, NiiVue, vtk.js or ITK-Wasm has loaded, and gives the volume that `loadVolume`
 * would give for its files. Show the volume's `warnings` to the user.
 */
export async function importVolume(
  image: CornerstoneVolume | NiivueImage | VtkImage | ItkImage,
  options?: ImportVolumeOptions,
): Promise<Volume> {
  const { copyScan } = await import('./copy-scan.js');
  return copyScan(image, options ?? {});
}
