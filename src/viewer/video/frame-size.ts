// A video's frames have one size and square pixels, which a geometry need not have.
import type { ImageSize } from '../../core/image.js';
import { detectorFrame, resizeDetector } from '../../geometry/detector.js';
import type { Geometry } from '../../geometry/geometry.js';

function sizeIn(geometry: Geometry, choosePixelMm: (wideMm: number, tallMm: number) => number): ImageSize {
  const [across, down] = detectorFrame(geometry).pixelSize;
  const sides = [geometry.width * across, geometry.height * down];
  const pixelMm = choosePixelMm(sides[0], sides[1]);
  const [width, height] = sides.map((mm) => Math.max(1, Math.round(mm / pixelMm)));
  return { width, height };
}

/** The geometry's own size, unless its pixels are too many or not square. */
export const frameSizeOf = (geometry: Geometry, maxPixels: number): ImageSize =>
  sizeIn(geometry, (wide, tall) =>
    Math.max(Math.min(wide / geometry.width, tall / geometry.height), Math.sqrt((wide * tall) / maxPixels)),
  );

/** The same field of view, in as many square pixels as fit into `frame`. */
export function fitInto(geometry: Geometry, frame: ImageSize): Geometry {
  const fitted = sizeIn(geometry, (wide, tall) => Math.max(wide / frame.width, tall / frame.height));
  // Rounding must not leave a black line along one side.
  return resizeDetector(geometry, frame.width - fitted.width + frame.height - fitted.height <= 2 ? frame : fitted);
}

/** Rows of pictures on black, each in the middle of a cell of this size. */
export function tilePictures(rows: ImageData[][], cell: ImageSize): ImageData {
  const all = new ImageData(rows[0].length * cell.width, rows.length * cell.height);
  for (let at = 3; at < all.data.length; at += 4) all.data[at] = 255;
  for (const [row, pictures] of rows.entries()) {
    for (const [column, { width, height, data }] of pictures.entries()) {
      const left = column * cell.width + ((cell.width - width) >> 1);
      const top = row * cell.height + ((cell.height - height) >> 1);
      for (let y = 0; y < height; y++)
        all.data.set(data.subarray(4 * y * width, 4 * (y + 1) * width), 4 * ((top + y) * all.width + left));
    }
  }
  return all;
}
