import type { Voxels } from '../../volume/volume.js';
import type { Source } from '../bytes/source.js';
import { readTiffPages } from '../tiff/pages.js';
import { checkPixelCount, invertSamples, type DecodedImage } from './xray-image.js';

/** Each page that has the first one's size is a frame. */
export async function readTiff(source: Source, geotiffUrl: string): Promise<DecodedImage> {
  const all = await readTiffPages(source, geotiffUrl);
  const [{ width, height }] = all;
  const pages = all.filter((page) => page.width === width && page.height === height);
  checkPixelCount(source.name, width, height, pages.length);
  const frames: Voxels[] = [];
  for (const page of pages) {
    const samples = await page.readBrightness();
    frames.push(page.isInverted ? invertSamples(samples, page.bits) : samples);
  }
  return { width, height, frames };
}
