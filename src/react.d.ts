// "skiagram/react": "skiagram/element", with the types of <drr-viewer> in the JSX of React 19.
import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import type { DrrViewer, DrrViewerEventMap, DrrViewerProperties } from './element.js';

export * from './element.js';

/** React listens to a custom element's event by `on` and its exact name. */
type Listeners = { [Type in keyof DrrViewerEventMap as `on${Type}`]?: (event: DrrViewerEventMap[Type]) => void };

declare module 'react' {
  namespace JSX {
    interface IntrinsicElements {
      'drr-viewer': DetailedHTMLProps<HTMLAttributes<DrrViewer>, DrrViewer> & DrrViewerProperties & Listeners;
    }
  }
}
