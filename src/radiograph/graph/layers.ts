// The bodies of a scene, added up. Tissue joins the volume's integral and excess. Each other substance, an insert, has
// a channel of its own, in images that cover only the inserts' shadows.
import { addPatches, channelOf, type FloatImage, type ImageShape } from '../../core/image.js';
import type { Constituent } from '../../projector/coefficients.js';
import type { PlacedImage } from '../../projector/scene/cast-body.js';
import type { Exposure, Layer } from '../exposure.js';
import { pass, type GraphImage, type GraphInput } from './passes.js';

/** The inputs of one `add` pass, as in add.frag.glsl. */
export const ADDED_PARTS = 6;

export interface Inserts {
  /** One or two, with the lengths in four substances each. */
  images: GraphImage[];
  offset: number[];
  substances: Constituent[][];
}

type Part = PlacedImage<GraphImage> & { weights?: number[] };

export const imagesOf = <Image>({ integrals, scout, layers = [] }: Exposure<Image>): Image[] => [
  integrals,
  scout,
  ...layers.flatMap(({ image, scout }) => (scout ? [image, scout.image] : [image])),
];

function added(name: string, { width, height, channels }: ImageShape, parts: Part[]): GraphImage {
  // An input that is not needed lies outside the image.
  const batch = Array.from({ length: ADDED_PARTS }, (_, k) => parts[k] ?? { ...parts[0], x: width });
  const uniforms = {
    places: batch.flatMap(({ x, y, image }) => [x, y, image.channels]),
    weights: batch.flatMap(({ weights = [] }) => [0, 1, 2, 3].map((channel) => weights[channel] ?? 0)),
  };
  const inputs = Object.fromEntries(batch.map(({ image }, k) => [`part${k}`, image]));
  const image = pass('add', name, inputs, uniforms, { width, height, channels });
  const rest = parts.slice(ADDED_PARTS);
  return rest.length ? added(`${name}+`, image, [{ image, x: 0, y: 0 }, ...rest]) : image;
}

function withTissue(image: GraphInput, layers: Layer<GraphInput>[]): GraphImage {
  const parts = layers.map((layer) => ({ ...layer, weights: [layer.density, layer.excess] }));
  return parts.length ? added(`all ${image.name}`, image, [{ image, x: 0, y: 0 }, ...parts]) : image;
}

function insertsOf(layers: Layer<GraphInput>[], sizeScale: number): Inserts {
  const substances = new Map(layers.map(({ substance }) => [substance!.name, substance!.constituents]));
  const names = [...substances.keys()];
  const [left, top] = [Math.min(...layers.map(({ x }) => x)), Math.min(...layers.map(({ y }) => y))];
  const width = Math.max(...layers.map(({ x, image }) => x + image.width)) - left;
  const height = Math.max(...layers.map(({ y, image }) => y + image.height)) - top;
  const groups: Part[][] = [];
  for (const { image, x, y, substance } of layers) {
    const slot = names.indexOf(substance!.name);
    const weights = [0, 1, 2, 3].map((channel) => (channel === slot % 4 ? substance!.concentration * sizeScale : 0));
    (groups[slot >> 2] ??= []).push({ image, x: x - left, y: y - top, weights });
  }
  const images = groups.map((parts, k) => added(`inserts ${k}`, { width, height, channels: 4 }, parts));
  return { images, offset: [left, top], substances: [...substances.values()] };
}

/** Without layers, this makes no pass. `sizeScale` is a factor on the inserts' lengths. */
export function addLayers(
  { integrals, scout, layers = [] }: Exposure<GraphInput>,
  sizeScale: number,
): { integrals: GraphImage; scout: GraphImage; inserts?: Inserts } {
  const [tissue, inserts] = [layers.filter((layer) => !layer.substance), layers.filter((layer) => layer.substance)];
  const metered = layers.flatMap((layer) => (layer.scout ? { ...layer, ...layer.scout } : []));
  return {
    integrals: withTissue(integrals, tissue),
    scout: withTissue(scout, metered),
    inserts: inserts.length ? insertsOf(inserts, sizeScale) : undefined,
  };
}

/** What `project` gives, from the pixels of the volume and of each layer. */
export function sumIntegrals(own: FloatImage, layers: readonly Layer<unknown>[], pixels: FloatImage[]): Float32Array {
  const sum: FloatImage = { ...own, channels: 1, data: channelOf(own, 0) };
  layers.forEach(({ x, y, density }, k) => {
    const { width, height } = pixels[k];
    addPatches(sum, { regions: [{ x, y, width, height }], data: channelOf(pixels[k], 0).map((mm) => mm * density) });
  });
  return sum.data;
}
