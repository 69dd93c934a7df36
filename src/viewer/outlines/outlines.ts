// Outlines of structures, in a layer over each view's picture and in the slices. They cost the ray caster nothing.
import type { Geometry } from '../../geometry/geometry.js';
import { pictureRect } from '../camera/camera.js';
import { drawInTiles, forEachPane, type Pane } from '../features/hooks.js';
import type { Context, Frame } from '../state.js';
import { h } from '../ui/dom.js';
import { strokeOutlines, strokeSections, traceExactly, traceQuickly, type Outline } from './draw.js';
import { outlinedShapes } from './shapes.js';

function addLayer({ context, surface }: Pane): void {
  const { state, watch, follow } = context;
  const canvas = h('canvas', { class: 'outlines', 'aria-hidden': 'true' });
  const pen = canvas.getContext('2d')!;
  surface.querySelector('.picture')!.after(canvas);
  let drawn: { frame: Frame; shapes: unknown; isExact: boolean } | undefined;
  let density = 1;

  function show(outlines: Outline[], { width, height }: Geometry): void {
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    pen.clearRect(0, 0, width, height);
    strokeOutlines(pen, outlines, density);
  }

  // In the same task as the picture is drawn, so that the two never part.
  watch(['frame', 'size', 'outlinedShapes'], ({ frame, size, outlinedShapes: shapes }) => {
    canvas.toggleAttribute('hidden', !frame || !size || !shapes?.length);
    if (canvas.hidden) {
      drawn = undefined;
      return void (canvas.width && Object.assign(canvas, { width: 0, height: 0 }));
    }
    const { geometry, bodies } = frame!;
    const rect = pictureRect(geometry, size!);
    for (const [side, pixels] of Object.entries(rect)) canvas.style.setProperty(side, `${pixels}px`);
    density = geometry.width / rect.width;
    if (drawn?.frame.geometry === geometry && drawn.frame.bodies === bodies && drawn.shapes === shapes) return;
    drawn = { frame: frame!, shapes, isExact: false };
    show(traceQuickly(shapes!, frame!, density), geometry);
  });

  follow(['frame', 'outlinedShapes'], async (signal) => {
    const quick = drawn;
    if (!quick || quick.isExact || !state.frame?.picture) return;
    const outlines = await traceExactly(state.outlinedShapes!, quick.frame, signal);
    signal.throwIfAborted();
    show(outlines, quick.frame.geometry);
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
