// "skiagram/element": importing it registers <drr-viewer>. What is exported here is kept for good.
import { DrrViewer } from './viewer/drr-viewer.js';
import type { DrrViewerEventMap } from './viewer/events.js';

export { DrrViewer, type DrrViewerEventMap };
export type { ViewerBody } from './viewer/bodies/bodies.js';
export type { View } from './viewer/camera/view.js';
export type { Control } from './viewer/controls.js';
export type { Alignment, AlignOptions } from './viewer/xrays/xrays.js';
export type { ViewerStrings } from './viewer/strings/translate.js';
export type { Landmark } from './viewer/landmarks/landmarks.js';

declare global {
  interface HTMLElementTagNameMap {
    'drr-viewer': DrrViewer;
  }
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- The events bubble, so any element may hear them.
  interface GlobalEventHandlersEventMap extends DrrViewerEventMap {}
}

if (typeof customElements !== 'undefined' && !customElements.get('drr-viewer'))
  customElements.define('drr-viewer', DrrViewer);
