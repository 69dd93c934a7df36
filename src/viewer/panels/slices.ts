// Three slices of the scan through the isocentre, along the patient's axes, as radiologists hang them.
import { clamp } from '../../core/math.js';
import { addScaled, invert, transformPoint, transformVector, type Vec3 } from '../../core/vec.js';
import type { Box } from '../../volume/crop.js';
import type { Volume } from '../../volume/volume.js';
import { currentView, withView } from '../camera/actions.js';
import { isocenterOf } from '../camera/camera.js';
import { ARROWS, pointIn, type Point } from '../camera/gestures.js';
import { drawEach } from '../features/hooks.js';
import { addLandmark, LANDMARK_COLOR } from '../landmarks/landmarks.js';
import { volumeOf } from '../scan/prepare.js';
import type { Context } from '../state.js';
import { sideLetters } from '../strings/side-letters.js';
import { msg } from '../strings/translate.js';
import { h } from '../ui/dom.js';
import { accentOf, redrawOnChange } from './tile.js';

interface Plane {
  name: string;
  label: string;
  /** The world axes that run to the right, down and through. */
  axes: [number, number, number];
  /** −1 where the world axis runs up. */
  down: number;
  /** At the left and right edges. */
  letters: string;
}

export const PLANES: Plane[] = [
  { name: 'axial', label: msg('Axial slice.'), axes: [0, 1, 2], down: 1, letters: 'RL' },
  { name: 'coronal', label: msg('Coronal slice.'), axes: [0, 2, 1], down: -1, letters: 'RL' },
  { name: 'sagittal', label: msg('Sagittal slice.'), axes: [1, 2, 0], down: -1, letters: 'AP' },
];

/** Black, white and gamma: wide enough for lung and bone at once, with soft tissue a quiet grey. */
const WINDOW_HU = [-1100, 700, 1.8];

/** A box, fitted into a tile. */
function layOut({ axes: [a, b], down }: Plane, { min, max }: Box, width: number, height: number): Layout {
  const step = Math.max((max[a] - min[a]) / width, (max[b] - min[b]) / height);
  const [midA, midB] = [(min[a] + max[a]) / 2, (min[b] + max[b]) / 2];
  return {
    step,
    toTile: (point) => [width / 2 + (point[a] - midA) / step, height / 2 + (down * (point[b] - midB)) / step],
    toWorld: ([x, y], through) =>
      Object.assign([...through] as Vec3, {
        [a]: midA + (x - width / 2) * step,
        [b]: midB + down * (y - height / 2) * step,
      }),
  };
}

interface Layout {
  /** Millimetres to a CSS pixel. */
  step: number;
  toTile(point: Vec3): Point;
  toWorld(at: Point, through: Vec3): Vec3;
}

/** The nearest voxel to each pixel. `corner`, `right` and `down` are the first pixel and the steps, in the world. */
function sample(volume: Volume, image: ImageData, corner: Vec3, right: Vec3, down: Vec3): void {
  const worldToIndex = invert(volume.indexToWorld);
  const [across, along] = [right, down].map((step) => transformVector(worldToIndex, step));
  const first = transformPoint(worldToIndex, corner);
  const [nx, ny, nz] = volume.dims;
  const values = new Float32Array(image.width * image.height).fill(NaN);
  let peak = 0;
  for (let row = 0, i = 0; row < image.height; row++) {
    const start = addScaled(first, along, row);
    for (let column = 0; column < image.width; column++, i++) {
      const x = Math.round(start[0] + column * across[0]);
      const y = Math.round(start[1] + column * across[1]);
      const z = Math.round(start[2] + column * across[2]);
      if (x < 0 || y < 0 || z < 0 || x >= nx || y >= ny || z >= nz) continue;
      values[i] = volume.data[(z * ny + y) * nx + x];
      if (values[i] > peak && values[i] < Infinity) peak = values[i];
    }
  }
  const [black, white, gamma] = volume.unit === 'hu' ? WINDOW_HU : [0, peak, 1];
  for (let i = 0; i < values.length; i++) {
    const level = Math.max(0, (values[i] - black) / (white - black));
    image.data[4 * i] = image.data[4 * i + 1] = image.data[4 * i + 2] = 255 * level ** gamma;
    image.data[4 * i + 3] = 255;
  }
}

export function createSlice(context: Context, plane: Plane): HTMLElement {
  const { state, set, t } = context;
  const label = `${t(plane.label)} ${t('A click or the arrow keys move the isocentre. Shift-click or Enter sets a landmark.')}`;
  const canvas = h('canvas', { tabindex: 0, role: 'application', 'aria-label': label, title: label });
  const isocenter = (): Vec3 => isocenterOf(currentView(state), state.scan!.bounds);
  const layout = (): Layout =>
    layOut(plane, state.sliceBox ?? state.scan!.bounds, canvas.offsetWidth, canvas.offsetHeight);
  const inScan = (point: Vec3): Vec3 =>
    point.map((x, axis) => clamp(x, state.scan!.bounds.min[axis], state.scan!.bounds.max[axis])) as Vec3;

  function pick(at: Point, isLandmark: boolean): void {
    const point = inScan(layout().toWorld(at, isocenter()));
    set(isLandmark ? { landmarks: addLandmark(state.landmarks, point) } : withView(state, { isocenter: point }));
  }

  canvas.addEventListener('click', (event) => state.scan && pick(pointIn(canvas, event), event.shiftKey));
  canvas.addEventListener('pointermove', (event) => {
    const isDragged =
      event.pointerType === 'mouse' && event.buttons === 1 && !event.shiftKey && canvas.matches(':active');
    if (state.scan && isDragged) pick(pointIn(canvas, event), false);
  });
  canvas.addEventListener('keydown', (event) => {
    if (!state.scan || !(event.key in ARROWS || event.key === 'Enter')) return;
    event.preventDefault();
    const [x, y] = layout().toTile(isocenter());
    const [right, down] = ARROWS[event.key] ?? [0, 0];
    const pixels = event.shiftKey ? 10 : 1;
    pick([x + pixels * right, y + pixels * down], event.key === 'Enter');
  });

  const inputs = (): unknown[] => [
    state.scan,
    state.unit,
    state.landmarks,
    state.crop,
    state.sliceBox,
    state.drawings,
    state.scan && isocenter().join(),
  ];
  redrawOnChange(
    context,
    canvas,
    ['scan', 'unit', 'landmarks', 'crop', 'sliceBox', 'drawings', 'view', 'given'],
    inputs,
    (ctx, width, height) => {
      const volume = volumeOf(state);
      if (!volume) return;
      const { toTile, toWorld, step } = layout();
      const center = isocenter();
      const image = ctx.createImageData(canvas.width, canvas.height);
      const [dx, dy] = [width / canvas.width, height / canvas.height];
      const corner = toWorld([dx / 2, dy / 2], center);
      const stepTo = (at: Point): Vec3 => addScaled(toWorld(at, center), corner, -1);
      sample(volume, image, corner, stepTo([1.5 * dx, dy / 2]), stepTo([dx / 2, 1.5 * dy]));
      ctx.putImageData(image, 0, 0);

      drawEach(state, ctx, ({ slice }) => slice?.(ctx, { axes: plane.axes, center, step, toTile }));
      if (state.crop) {
        const [[x0, y0], [x1, y1]] = [toTile(state.crop.min), toTile(state.crop.max)];
        ctx.fillStyle = '#000a';
        ctx.fill(new Path2D(`M0 0H${width}V${height}H0zM${x0} ${y0}H${x1}V${y1}H${x0}z`), 'evenodd');
        ctx.strokeStyle = '#fff8';
        ctx.strokeRect(x0, y0, x1 - x0, y1 - y0);
      }
      const [x, y] = toTile(center);
      ctx.strokeStyle = accentOf(canvas);
      ctx.globalAlpha = 0.7;
      ctx.stroke(new Path2D(`M0 ${y}H${x - 5}m10 0H${width}M${x} 0V${y - 5}m0 10V${height}`));
      for (const { position, color = LANDMARK_COLOR } of state.landmarks) {
        // Faint where it lies off this slice.
        ctx.globalAlpha = Math.abs(position[plane.axes[2]] - center[plane.axes[2]]) < 2 * step ? 1 : 0.35;
        ctx.fillStyle = color;
        ctx.fill(new Path2D(`M${toTile(position).join(' ')}m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0`));
      }
      ctx.globalAlpha = 1;
      ctx.fillStyle = '#e8ebef';
      ctx.shadowColor = '#000';
      ctx.shadowBlur = 3;
      ctx.fillText(sideLetters(plane.letters[0], t), 4, 13);
      ctx.textAlign = 'right';
      ctx.fillText(sideLetters(plane.letters[1], t), width - 4, 13);
    },
  );

  return h('div', { class: `tile slice ${plane.name}` }, canvas);
}
