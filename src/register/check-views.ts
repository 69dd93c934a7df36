import { refuseOption, SkiagramError } from '../core/error.js';
import { isVec3 } from '../core/vec.js';
import { checkGeometry } from '../geometry/check-geometry.js';
import { cameraOf } from './camera.js';
import type { CheckedView } from './pyramid.js';
import type { PointPair, XrayView } from './types.js';

const isPair = (pair: PointPair): boolean =>
  isVec3(pair?.point) && pair.pixel?.length === 2 && pair.pixel.every(Number.isFinite);

/** The numbers of the view's frame. */
export function pixelsOf({ image, frame = 0 }: XrayView, name = 'The view'): ArrayLike<number> {
  if (!image?.data || image.data.length !== image.width * image.height) {
    refuseOption(`${name} needs an image: what loadImage gave, or a width, a height and one number a pixel.`);
  }
  const frames = image.frames ?? [image.data];
  if (!Number.isInteger(frame) || !frames[frame]) {
    refuseOption(`${name} asks for frame ${frame}, but its image has frames 0 to ${frames.length - 1}.`);
  }
  return frame ? frames[frame] : image.data;
}

export function checkViews(views: XrayView[]): (CheckedView & { points: PointPair[] })[] {
  if (!Array.isArray(views) || !views.length) refuseOption('views must be a list of at least one { image, geometry }.');
  return views.map((view, index) => {
    const name = `View ${index + 1}`;
    const pixels = pixelsOf(view ?? {}, name);
    const { image, mask, points = [] } = view;
    if (!view.geometry)
      throw new SkiagramError('invalid-geometry', `${name} needs a geometry: imageGeometry makes one.`);
    const geometry = checkGeometry(view.geometry);
    if (geometry.width !== image.width || geometry.height !== image.height) {
      const sizes = `${image.width} × ${image.height} pixels, but its geometry ${geometry.width} × ${geometry.height}`;
      throw new SkiagramError('invalid-geometry', `${name} has an image of ${sizes}.`);
    }
    const masks = [image.mask, mask].filter((each) => each !== undefined);
    if (masks.some((each) => each?.length !== pixels.length))
      refuseOption(`${name} needs a mask of one number a pixel.`);
    if (!Array.isArray(points) || !points.every(isPair)) {
      refuseOption(`${name} needs points as a list of { point: [x, y, z], pixel: [column, row] }.`);
    }
    return { camera: cameraOf(geometry), pixels, masks, points };
  });
}
