// The beam in the slices and in the inset.
import { addScaled, dot, normalize, subtract, type Vec3 } from '../../core/vec.js';
import { collimatorToWorld } from '../../radiotherapy/beam-view.js';
import { FIELD_COLOR } from '../../radiotherapy/draw/beam-lines.js';
import { extentOf, fieldLoops, fieldOutline } from '../../radiotherapy/field.js';
import type { Beam } from '../../radiotherapy/plan.js';
import type { SliceLayout, TileDrawing } from '../features/hooks.js';
import type { Context } from '../state.js';
import { beamSource, shownBeam, type ShownBeam } from './beam-settings.js';

/** The field is looked up on a grid of this many cells a side. */
const CELLS = 128;
/** The inset's distances are a sketch. There a beam starts this many times the scan's size from the isocentre. */
const INSET_REACH = 1.5;

function scratchPen(width: number, height: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  return canvas.getContext('2d', { willReadFrequently: true })!;
}

const polygons = (loops: number[][][]): Path2D => new Path2D(loops.map((loop) => `M${loop.join('L')}z`).join(''));

/** Tints each pixel of a slice whose ray from the source passes the field. */
function tintSlice(pen: CanvasRenderingContext2D, layout: SliceLayout, { beam, controlPoint }: ShownBeam): void {
  const loops = fieldLoops(beam, controlPoint);
  const [width, height] = [pen.canvas.offsetWidth, pen.canvas.offsetHeight];
  // A slice that has just been hidden is drawn once more before its size is noticed.
  if (!loops.length || !width || !height) return;
  const [min, max] = extentOf(loops.flat());
  const [perX, perY] = [0, 1].map((axis) => CELLS / (max[axis] - min[axis]));
  const grid = scratchPen(CELLS, CELLS);
  grid.fill(polygons(loops.map((loop) => loop.map(([x, y]) => [(x - min[0]) * perX, (y - min[1]) * perY]))), 'evenodd');
  const field = grid.getImageData(0, 0, CELLS, CELLS).data;

  const toWorld = collimatorToWorld(beam, controlPoint);
  const [isocenter, source] = [toWorld([0, 0]), beamSource(beam, controlPoint)];
  const { axes, center, step, toTile } = layout;
  const middle = toTile(center);
  const down = Math.sign(toTile(center.map((mm) => mm + 1) as Vec3)[1] - middle[1]);
  /** A pixel's distance from the source along an axis of the beam: at the tile's corner, and its growth each way. */
  const [x, y, z] = [
    subtract(toWorld([1, 0]), isocenter),
    subtract(toWorld([0, 1]), isocenter),
    normalize(subtract(isocenter, source)),
  ].map((axis) => {
    const [across, along] = [axis[axes[0]] * step, axis[axes[1]] * step * down];
    return [
      dot(subtract(center, source), axis) + (0.5 - middle[0]) * across + (0.5 - middle[1]) * along,
      across,
      along,
    ];
  });

  const tint = scratchPen(width, height);
  const image = tint.createImageData(width, height);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const shrink = beam.sourceToIsocenter / (z[0] + column * z[1] + row * z[2]);
      const i = Math.floor(((x[0] + column * x[1] + row * x[2]) * shrink - min[0]) * perX);
      const j = Math.floor(((y[0] + column * y[1] + row * y[2]) * shrink - min[1]) * perY);
      const isInside = shrink > 0 && i >= 0 && j >= 0 && i < CELLS && j < CELLS;
      if (isInside) image.data[4 * (row * width + column) + 3] = field[4 * (j * CELLS + i) + 3];
    }
  }
  tint.putImageData(image, 0, 0);
  tint.globalCompositeOperation = 'source-in';
  tint.fillStyle = FIELD_COLOR;
  tint.fillRect(0, 0, width, height);
  pen.globalAlpha = 0.3;
  pen.drawImage(tint.canvas, 0, 0);
}

export const beamInTiles = ({ state }: Context): TileDrawing => ({
  slice(pen, layout) {
    const shown = shownBeam(state);
    if (shown?.field) tintSlice(pen, layout, shown);
  },

  inset(pen, toTile) {
    const shown = shownBeam(state);
    if (!shown) return;
    const { min, max } = state.scan!.bounds;
    const reach = INSET_REACH * Math.max(...subtract(max, min));
    const ends = (beam: Beam, controlPoint: number): number[][] => {
      const isocenter = collimatorToWorld(beam, controlPoint)([0, 0]);
      const toSource = normalize(subtract(beamSource(beam, controlPoint), isocenter));
      return [addScaled(isocenter, toSource, reach), isocenter].map(toTile);
    };
    const { plan, beam, controlPoint } = shown;
    const [apex] = ends(beam, controlPoint);
    pen.strokeStyle = pen.fillStyle = FIELD_COLOR;
    pen.lineWidth = 1;
    pen.globalAlpha = 0.3;
    pen.stroke(polygons(plan.beams.map((each) => ends(each, 0))));
    pen.globalAlpha = 0.9;
    pen.stroke(new Path2D(`M${beam.controlPoints.map((_, index) => ends(beam, index)[0]).join('L')}`));
    const corners = fieldOutline(beam, { controlPoint }).flat().map(toTile);
    pen.globalAlpha = 0.6;
    pen.stroke(polygons([ends(beam, controlPoint), ...corners.map((corner) => [apex, corner])]));
  },
});
