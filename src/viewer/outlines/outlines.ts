// Outlines of structures, in a layer over each view's picture and in the slices. They cost the ray caster nothing.
import type { ImageSize } from '../../core/image.js';
import type { Geometry } from '../../geometry/geometry.js';
import { pictureRect } from '../camera/camera.js';
import { drawInTiles, forEachPane, type Pane } from '../features/hooks.js';
import type { Context, Frame } from '../state.js';
import { h } from '../ui/dom.js';
import { LINE_WIDTH, strokeOutlines, strokeSections, traceExactly, traceQuickly, type Outline } from './draw.js';
import { plotOutlines } from './plot.js';
import { outlinedShapes } from './shapes.js';

function addLayer({ context, surface }: Pane): void {
  const { state, watch, follow } = context;
  const canvas = h('canvas', { class: 'outlines', 'aria-hidden': 'true' });
  const pen = canvas.getContext('2d')!;
  surface.querySelector('.picture')!.after(canvas);
  let drawn: { frame: Frame; shapes: unknown; isExact: boolean } | undefined;
  let density = 1;
  let quickImage: ImageData | undefined;

  function resize({ width, height }: ImageSize): void {
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  }

  /** The layer's pixels are then as large as a line is wide. */
  function showQuick(outlines: Outline[], geometry: Geometry): void {
    const sides = [geometry.width, geometry.height];
    const [width, height] = sides.map((side) => Math.ceil(side / density / LINE_WIDTH));
    if (quickImage?.width !== width || quickImage.height !== height) quickImage = new ImageData(width, height);
    plotOutlines(quickImage, outlines, [width / sides[0], height / sides[1]]);
    resize(quickImage);
    pen.putImageData(quickImage, 0, 0);
  }

  function showExact(outlines: Outline[], geometry: Geometry): void {
    resize(geometry);
    pen.clearRect(0, 0, canvas.width, canvas.height);
    strokeOutlines(pen, outlines, Math.max(1, density));
  }

  // In the same task as the picture is drawn, so that the two never part.
  watch(['frame', 'size', 'outlinedShapes'], ({ frame, size, outlinedShapes: shapes }) => {
    canvas.toggleAttribute('hidden', !frame || !size || !shapes?.length);
    if (canvas.hidden) {
      drawn = quickImage = undefined;
      return void (canvas.width && Object.assign(canvas, { width: 0, height: 0 }));
    }
    const { geometry, bodies } = frame!;
    const rect = pictureRect(geometry, size!);
    for (const [side, pixels] of Object.entries(rect)) canvas.style.setProperty(side, `${pixels}px`);
    density = geometry.width / rect.width;
    if (drawn?.frame.geometry === geometry && drawn.frame.bodies === bodies && drawn.shapes === shapes) return;
    drawn = { frame: frame!, shapes, isExact: false };
    showQuick(traceQuickly(shapes!, frame!, density), geometry);
  });

  follow(['frame', 'outlinedShapes'], async (signal) => {
    const quick = drawn;
    if (!quick || quick.isExact || !state.frame?.picture) return;
    const outlines = await traceExactly(state.outlinedShapes!, quick.frame, signal);
    signal.throwIfAborted();
    showExact(outlines, quick.frame.geometry);
    quick.isExact = true;
  });
  canvas.addEventListener('contextrestored', () => {
    drawn = undefined;
    context.set({ outlinedShapes: state.outlinedShapes?.slice() });
  });
}

export function start(context: Context): void {
  const { state, set } = context;
  // The last labels' outlines must not lie over the next scan while the new ones are built.
  context.watch(['labels'], () => set({ outlinedShapes: undefined }));
  context.follow(['labels', 'outlined'], async (signal) => {
    const shapes = await outlinedShapes(state, signal);
    if (!signal.aborted) set({ outlinedShapes: shapes });
  });
  forEachPane(context, addLayer);
  drawInTiles(context, ['outlinedShapes', 'bodies'], {
    slice: (pen, layout) => strokeSections(pen, state.outlinedShapes ?? [], state.bodies, layout),
  });
}
