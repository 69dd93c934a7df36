// Draws an X-ray and a DRR's edges with 2D canvases. Nothing here reads pixels from the GPU.
import { shrink } from '../../register/filters.js';
import { EDGE_COLOUR, edgeOpacity, greyLevels } from '../../register/overlay.js';
import type { XrayView } from '../../register/types.js';
import type { Frame } from '../state.js';
import { h } from '../ui/dom.js';
import { fromXray, type Viewport } from './viewport.js';

/** The longest sides, in pixels, of the X-ray that is kept for drawing, and of edges at rest and in motion. */
const [XRAY_SIDE, EDGE_SIDE, QUICK_EDGE_SIDE] = [2048, 1024, 480];
const SQUARES = 8;
/** A quick edge is the difference of neighbouring pixels, doubled this many times. */
const DOUBLINGS = 2;

function fit({ width, height }: { width: number; height: number }, side: number): { width: number; height: number } {
  const factor = Math.min(1, side / Math.max(width, height));
  return { width: Math.ceil(width * factor), height: Math.ceil(height * factor) };
}

/** The X-ray in 256 greys. */
export function greyCanvas({ image, frame = 0 }: XrayView, isInverted: boolean): HTMLCanvasElement {
  const pixels = image.frames?.[frame] ?? image.data;
  const size = fit(image, XRAY_SIDE);
  const { data } = shrink(image, size, (y, row) => {
    for (let x = 0, at = y * image.width; x < image.width; x++, at++)
      row[x] = image.mask?.[at] === 0 ? NaN : pixels[at];
  });
  const [black, white] = isInverted ? greyLevels(data).reverse() : greyLevels(data);
  const picture = new ImageData(size.width, size.height);
  const bytes = picture.data.fill(255);
  for (let i = 0; i < data.length; i++)
    bytes[4 * i] = bytes[4 * i + 1] = bytes[4 * i + 2] = (255 * (data[i] - black)) / (white - black);
  const canvas = h('canvas', size);
  canvas.getContext('2d')!.putImageData(picture, 0, 0);
  return canvas;
}

export function drawXray(
  canvas: HTMLCanvasElement,
  grey: HTMLCanvasElement,
  { image }: XrayView,
  viewport: Viewport,
  isChequered: boolean,
): void {
  const { width, height, density } = viewport.size;
  Object.assign(canvas, { width: Math.round(width * density), height: Math.round(height * density) });
  const pen = canvas.getContext('2d')!;
  pen.scale(canvas.width / width, canvas.height / height);
  pen.imageSmoothingQuality = 'high';
  pen.drawImage(
    grey,
    ...fromXray(viewport, [-0.5, -0.5]),
    image.width / viewport.step[0],
    image.height / viewport.step[1],
  );
  if (!isChequered) return;
  const side = Math.ceil(Math.min(width, height) / SQUARES);
  for (let row = 0; row * side < height; row++)
    for (let x = (row % 2) * side; x < width; x += 2 * side) pen.clearRect(x, row * side, side, side);
}

/** Thin lines from the integrals, which a frame at rest has. */
function drawRidges(canvas: HTMLCanvasElement, projection: NonNullable<Frame['projection']>): void {
  const { data, width } = projection;
  const size = fit(projection, EDGE_SIDE);
  const opacity = edgeOpacity(shrink(projection, size, (y, row) => row.set(data.subarray(y * width, (y + 1) * width))));
  const picture = new ImageData(size.width, size.height);
  for (let i = 0; i < opacity.length; i++) {
    if (!opacity[i]) continue;
    picture.data.set(EDGE_COLOUR, 4 * i);
    picture.data[4 * i + 3] = 255 * opacity[i];
  }
  Object.assign(canvas, size).getContext('2d')!.putImageData(picture, 0, 0);
}

/** Edges on black, by blending the picture with shifted copies of itself. */
function drawDifferences(
  canvas: HTMLCanvasElement,
  spare: HTMLCanvasElement,
  picture: HTMLCanvasElement,
  frame: Frame,
): void {
  const { width, height } = fit(frame.geometry, QUICK_EDGE_SIDE);
  const [pen] = [canvas, spare].map((each, k) => {
    if (each.width !== width || each.height !== height) Object.assign(each, { width, height });
    const pen = each.getContext('2d')!;
    pen.globalCompositeOperation = 'copy';
    pen.drawImage(picture, k ? 0.5 : -0.5, -0.5, width, height);
    pen.globalCompositeOperation = 'difference';
    pen.drawImage(picture, k ? -0.5 : 0.5, 0.5, width, height);
    return pen;
  });
  pen.globalCompositeOperation = 'lighter';
  pen.drawImage(spare, 0, 0);
  for (let k = 0; k < DOUBLINGS; k++) pen.drawImage(canvas, 0, 0);
  pen.globalCompositeOperation = 'multiply';
  pen.fillStyle = `rgb(${EDGE_COLOUR})`;
  pen.fillRect(0, 0, width, height);
  // The copies do not cover each other at the border.
  pen.lineWidth = 2;
  pen.strokeRect(0, 0, width, height);
}

export function createEdges(picture: HTMLCanvasElement): { canvas: HTMLCanvasElement; draw(frame: Frame): void } {
  const [canvas, spare] = [h('canvas', { class: 'edges' }), h('canvas')];
  let drawn: Frame['projection'];
  return {
    canvas,
    draw(frame) {
      const { projection } = frame;
      canvas.classList.toggle('quick', !projection);
      if (!projection) drawDifferences(canvas, spare, picture, frame);
      else if (projection.data !== drawn?.data) drawRidges(canvas, projection);
      drawn = projection;
    },
  };
}
