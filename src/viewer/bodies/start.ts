import type { Structure } from '../../volume/labels/labels.js';
import { forEachPane } from '../features/hooks.js';
import { addSidePanel } from '../panels/side-panel.js';
import { volumeOf } from '../scan/prepare.js';
import type { Context } from '../state.js';
import { adoptStyles } from '../ui/adopt-styles.js';
import type { PlacedBody } from './bodies.js';
import css from './bodies.css?inline';
import { castBodies } from './casters.js';
import { stepHistory } from './edit.js';
import { addHandles } from './handles.js';
import { cutBody, cutStructuresOf, originOf } from './origins.js';
import { createBodyPanel } from './panel.js';
import { drawBodiesInTiles } from './tiles.js';

/** What the user made belongs to one scan, and a structure's body to its labels and the scan's present values. */
function keepWithScan(context: Context): void {
  const { state, set, watch, follow } = context;
  const belongs = (body: PlacedBody): boolean => {
    const origin = originOf(body);
    if (!origin) return true;
    const isLabelled = ({ id, voxels }: Structure): boolean =>
      !!state.labels?.structures.some((other) => other.id === id && other.voxels === voxels);
    return origin.request === state.chosenFor && (!('structures' in origin) || origin.structures.every(isLabelled));
  };
  watch(['chosenFor', 'scan', 'labels', 'bodies'], ({ bodies, cutOut }) => {
    // A scan that brings its own labels has none while it is off the page.
    if (!state.scan && state.chosenFor) return;
    if (bodies && !bodies.every(belongs)) return set({ bodies: bodies.filter(belongs), selectedBody: undefined });
    const ids = cutStructuresOf(bodies);
    if (ids.join() !== (cutOut ?? []).join()) set({ cutOut: ids });
  });

  follow(['bodies', 'scan', 'unit'], async (signal) => {
    const [scan, { bodies = [] }] = [volumeOf(state), state];
    const next: PlacedBody[] = [];
    for (const body of scan ? bodies : []) {
      const origin = originOf(body);
      const isStale = origin?.kind === 'cut' && (origin.from.data !== scan!.data || origin.from.unit !== scan!.unit);
      next.push(
        isStale ? { ...(await cutBody(context, origin.structures, next)), name: body.name, pose: body.pose } : body,
      );
      signal.throwIfAborted();
    }
    if (next.some((body, k) => body !== bodies[k])) set({ bodies: next });
  });
}

function listenForUndo(context: Context): void {
  function onKey(event: KeyboardEvent): void {
    const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : '';
    // A field has an undo of its own.
    const isTyping = event.composedPath()[0] instanceof HTMLInputElement;
    if ((key !== 'z' && key !== 'y') || isTyping || !context.state.controls.includes('bodies')) return;
    event.preventDefault();
    stepHistory(context, key === 'y' || event.shiftKey ? 'redo' : 'undo');
  }
  context.host.addEventListener('keydown', onKey, { signal: context.signal });
}

export function start(context: Context): void {
  addSidePanel(context, createBodyPanel, 'selectedBody');
  adoptStyles(context.host.shadowRoot!, css);
  keepWithScan(context);
  castBodies(context);
  forEachPane(context, addHandles);
  drawBodiesInTiles(context);
  listenForUndo(context);
  context.watch(['selectedBody', 'scan'], () => context.set({ sliceBox: undefined }));
}
