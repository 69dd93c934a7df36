// Which dropped image goes with which geometry file.
import { collator } from '../../core/collator.js';
import { refuseOption } from '../../core/error.js';

export interface ViewFiles<Named> {
  /** The frames, in order. */
  images: Named[];
  geometry?: Named;
}

/** The words of a name, and each pair of neighbours: `cam01_0002` has `cam`, `1` and `cam 1`, but not `cam 2`. */
function termsOf(name: string): string[] {
  const stem = name.toLowerCase().replace(/\.[a-z]+$/, '');
  const words = (stem.match(/\p{L}+|\d+/gu) ?? []).map((word) => word.replace(/^0+(?=\d)/, ''));
  return [...words, ...words.slice(1).map((word, i) => `${words[i]} ${word}`)];
}

/** The one geometry file whose name has most in common with the image's. */
function likest<Named extends { name: string }>(image: Named, geometries: Named[]): Named | undefined {
  const terms = termsOf(image.name);
  const shared = geometries.map(({ name }) => termsOf(name).filter((term) => terms.includes(term)).length);
  const best = geometries.filter((_, k) => shared[k] === Math.max(...shared));
  return best.length === 1 ? best[0] : undefined;
}

/** One entry a view. With no geometry file, one or two images are views, and more are the frames of one. */
export function groupFiles<Named extends { name: string }>(images: Named[], geometries: Named[]): ViewFiles<Named>[] {
  [images, geometries] = [images, geometries].map((files) =>
    [...files].sort((a, b) => collator.compare(a.name, b.name)),
  );
  if (!geometries.length) return images.length > 2 ? [{ images }] : images.map((image) => ({ images: [image] }));
  const owners = images.map((image) => likest(image, geometries));
  const used = geometries.filter((geometry) => owners.includes(geometry));
  const isClear = owners.every(Boolean) && (used.length > 1 || geometries.length === 1 || images.length === 1);
  if (isClear) return used.map((geometry) => ({ geometry, images: images.filter((_, k) => owners[k] === geometry) }));
  if (images.length === geometries.length)
    return images.map((image, k) => ({ images: [image], geometry: geometries[k] }));
  return refuseOption(
    'The names do not say which geometry goes with which X-ray. Drop one X-ray and its geometry at a time.',
  );
}
