import type { Progress } from '../core/progress.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Projection } from '../projector/types.js';
import type { Labels } from '../volume/labels/labels.js';
import type { Volume } from '../volume/volume.js';
import { copyBodies, isSameBody, type PlacedBody } from './bodies/bodies.js';
import { currentView } from './camera/actions.js';
import type { View } from './camera/view.js';
import { shownStructures, type ShownStructure } from './labels/structures.js';
import type { Landmark } from './landmarks/landmarks.js';
import type { ViewerLook } from './look.js';
import type { Context } from './state.js';
import type { Alignment } from './xrays/xrays.js';

/** Each bubbles, and leaves a shadow tree. */
export interface DrrViewerEventMap {
  'drr-progress': CustomEvent<Progress>;
  'drr-load': CustomEvent<{ volume: Volume }>;
  'drr-change': CustomEvent<{ view: View; look: ViewerLook; landmarks: Landmark[] }>;
  /** `changed` has the indices of the bodies that are new, or have moved or otherwise changed. */
  'drr-bodies': CustomEvent<{ bodies: PlacedBody[]; changed: number[] }>;
  /** The labels, or the way in which a structure is shown, changed. */
  'drr-labels': CustomEvent<{ labels: Labels | null; structures: ShownStructure[] }>;
  /** `width` and `height` are those of the frame, which in motion are less than the geometry's. */
  'drr-frame': CustomEvent<{ geometry: Geometry; width: number; height: number }>;
  'drr-render': CustomEvent<{ geometry: Geometry; projection: Projection; picture: ImageData }>;
  /** Once for each alignment, or in tracking for each frame. Heed `trusted`. */
  'drr-align': CustomEvent<Alignment & { frame: number }>;
  /** A `SkiagramError` has a `code`. */
  'drr-error': CustomEvent<Error>;
}

export function emitEvents({ host, state, watch }: Context): void {
  function emit<Type extends keyof DrrViewerEventMap>(type: Type, detail: DrrViewerEventMap[Type]['detail']): void {
    host.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  watch(['loading', 'preparing'], ({ loading, preparing }) => {
    const task = loading ?? preparing;
    if (task) emit('drr-progress', { stage: task.stage, fraction: task.fraction });
  });
  watch(['scan'], ({ scan }) => scan && emit('drr-load', { volume: scan.volume }));
  // A bad attribute is found before the host has had its turn to listen.
  watch(['error'], ({ error }) => error && queueMicrotask(() => emit('drr-error', error)));

  // Only a real change is emitted, so that a host which writes the event's values back causes no loop.
  let told: string | undefined;
  watch(['view', 'given', 'look', 'landmarks'], ({ view, given, look, landmarks }) => {
    const [before, now] = [told, JSON.stringify([view, given, look, landmarks])];
    told = now;
    if (before && before !== now) emit('drr-change', structuredClone({ view: currentView(state), look, landmarks }));
  });

  let toldBodies = state.bodies ?? [];
  watch(['bodies'], ({ bodies = [] }) => {
    const before = toldBodies;
    toldBodies = bodies;
    const changed = [...bodies.keys()].filter((k) => !isSameBody(bodies[k], before[k]));
    if (changed.length || bodies.length < before.length) emit('drr-bodies', { bodies: copyBodies(bodies), changed });
  });

  let [toldLabels, toldStructures]: [Labels | undefined, string] = [undefined, '[]'];
  watch(['labels', 'labelModes', 'outlined'], ({ labels }) => {
    const structures = shownStructures(state);
    if (labels === toldLabels && JSON.stringify(structures) === toldStructures) return;
    [toldLabels, toldStructures] = [labels, JSON.stringify(structures)];
    emit('drr-labels', { labels: labels ?? null, structures });
  });

  watch(['frame'], ({ frame }) => {
    if (!frame) return;
    const { width, height, projection, picture } = frame;
    const geometry = structuredClone(frame.geometry);
    emit('drr-frame', { geometry, width, height });
    if (frame.isFinal) emit('drr-render', { geometry, projection: { ...projection! }, picture: picture! });
  });
}
