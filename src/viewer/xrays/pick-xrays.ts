// Tells X-rays and their geometry files from the rest of a drop, by a few bytes of each.
import { geometryFormat } from '../../io/geometry/geometry-format.js';
import { isXrayFile } from '../../io/image/is-xray-file.js';
import type { State } from '../state.js';

const PICTURE = /\.(png|jpe?g|tiff?)$/i;
const PHOTO = /\.(png|jpe?g)$/i;
const TIFF = /\.tiff?$/i;
const TEXT = /\.(txt|json|xml|csv|cam)$/i;
/** Among more files than this, only a name can single one out. */
const FEW_FILES = 16;

async function filterAsync(files: File[], test: (file: File) => Promise<unknown>): Promise<File[]> {
  const passed = await Promise.all(files.map(test));
  return files.filter((_, i) => passed[i]);
}

export async function sortXrayFiles(files: File[]): Promise<{ images: File[]; geometries: File[] }> {
  const isFew = files.length <= FEW_FILES;
  const images = await filterAsync(files, async (file) => (isFew || PICTURE.test(file.name)) && isXrayFile(file));
  const texts = files.filter((file) => TEXT.test(file.name) && !images.includes(file));
  return { images, geometries: texts.length > FEW_FILES ? [] : await filterAsync(texts, geometryFormat) };
}

export async function pickXrays(files: File[], { request, xrayQuestion }: State): Promise<File[]> {
  const { images, geometries } = await sortXrayFiles(files);
  if (!images.length) return xrayQuestion && files.length === 1 ? geometries : [];
  if (geometries.length) return [...images, ...geometries];
  const hasScan = files.some((file) => !images.includes(file) && !TEXT.test(file.name));
  // A scan's folder often holds a screenshot or a dose report, and its slices may be TIFFs or secondary captures.
  const isPartOfScan = hasScan && images.some((file) => file.webkitRelativePath || !PICTURE.test(file.name));
  const isScanOpen = !!request || hasScan;
  const areSlices = images.some(({ name }) => (images.length > 2 ? !PHOTO.test(name) : !isScanOpen && TIFF.test(name)));
  return isPartOfScan || areSlices ? [] : images;
}
