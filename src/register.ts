// The public interface of "skiagram/register": X-ray images, and 2D/3D registration. It is kept for good.
export { imageGeometry, type ImageGeometry, type ImageGeometryOptions } from './io/image/image-geometry.js';
export { loadImage, type ImageOptions } from './io/image/load-image.js';
export type { XrayImage } from './io/image/xray-image.js';
export { toCsv, toItkTransform } from './register/pose-files.js';
export { register } from './register/register.js';
export { track, type TrackOptions, type XraySequence } from './register/track.js';
export type { PointPair, RegisterOptions, RegisterProgress, Registration, XrayView } from './register/types.js';
