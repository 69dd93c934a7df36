// Draws an X-ray and a DRR's edges with 2D canvases. Nothing here reads pixels from the GPU.
import { shrinkImage } from '../../register/filters.js';
import { EDGE_COLOR, edgeOpacity, greyLevels, paintXray, shrunkXray, sizeWithin } from '../../register/overlay.js';
import type { XrayView } from '../../register/types.js';
import type { Frame } from '../state.js';
import { h } from '../ui/dom.js';
import { chequerSide } from './comparison.js';
import { fromXray, type Viewport } from './viewport.js';

/** The longest sides, in pixels, of the X-ray that is kept for drawing, and of edges at rest and in motion. */
const [XRAY_SIDE, EDGE_SIDE, QUICK_EDGE_SIDE] = [2048, 1024, 480];
/** A quick edge is the difference of neighbouring pixels, doubled this many times. */
const DOUBLINGS = 2;

/** The X-ray in 256 greys. */
export function greyCanvas(view: XrayView, isInverted: boolean): HTMLCanvasElement {
  const size = sizeWithin(view.image, XRAY_SIDE);
  const greys = shrunkXray(view, size);
  const levels = greyLevels(greys.data);
  const { data } = paintXray(greys, isInverted ? levels.reverse() : levels);
  const picture = new ImageData(data as ImageDataArray, size.width, size.height);
  const canvas = h('canvas', { ...size });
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
  const side = chequerSide(viewport.size);
  for (let row = 0; row * side < height; row++)
    for (let x = (row % 2) * side; x < width; x += 2 * side) pen.clearRect(x, row * side, side, side);
}

/** Thin lines from the integrals, which a frame at rest has. */
function drawRidges(canvas: HTMLCanvasElement, projection: NonNullable<Frame['projection']>): void {
  const size = sizeWithin(projection, EDGE_SIDE);
  const opacity = edgeOpacity(shrinkImage(projection, size));
  const picture = new ImageData(size.width, size.height);
  for (let i = 0; i < opacity.length; i++) {
    if (!opacity[i]) continue;
    picture.data.set(EDGE_COLOR, 4 * i);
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
  const { width, height } = sizeWithin(frame.geometry, QUICK_EDGE_SIDE);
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
  pen.fillStyle = `rgb(${EDGE_COLOR})`;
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
