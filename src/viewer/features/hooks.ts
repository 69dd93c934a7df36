// Where a feature can draw: over each view's picture, in the slices and in the inset.
import type { Vec3 } from '../../core/vec.js';
import type { Point } from '../camera/gestures.js';
import type { Context, State } from '../state.js';

/** One of the views on the stage. */
export interface Pane {
  /** Its `view`, `given`, `size` and `frame` are this view's own, and its signal aborts when the view is closed. */
  context: Context;
  /** Holds the picture and takes gestures. A feature appends its layer, whose origin is the top left corner. */
  surface: HTMLElement;
}

export interface SliceLayout {
  /** The world axes that run to the right, down and through. */
  axes: [number, number, number];
  /** A point of the slice. */
  center: Vec3;
  /** Millimetres to a CSS pixel. */
  step: number;
  toTile(point: Vec3): Point;
}

/** Both draw in CSS pixels, over the tile's own picture. */
export interface TileDrawing {
  slice?(pen: CanvasRenderingContext2D, layout: SliceLayout): void;
  /** `toTile` places a point of the scan on the sketched figure. */
  inset?(pen: CanvasRenderingContext2D, toTile: (point: Vec3) => Point): void;
}

/** Calls `add` once for each view: those that are open, and those that open later. The first has index 0. */
export function forEachPane({ watch }: Context, add: (pane: Pane, index: number) => void): void {
  const seen = new WeakSet<Pane>();
  watch(['panes'], ({ panes }) =>
    panes?.forEach((pane, index) => {
      if (seen.has(pane)) return;
      seen.add(pane);
      add(pane, index);
    }),
  );
}

/** The tiles are drawn again at each change of `keys`. */
export function drawInTiles({ state, set, watch }: Context, keys: (keyof State)[], drawing: TileDrawing): void {
  watch(keys, () => set({ drawings: [...new Set([...(state.drawings ?? []), drawing])] }));
}

export function drawEach(
  { drawings = [] }: State,
  pen: CanvasRenderingContext2D,
  draw: (drawing: TileDrawing) => void,
): void {
  for (const drawing of drawings) {
    pen.save();
    draw(drawing);
    pen.restore();
  }
}
