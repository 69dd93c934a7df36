// "skiagram/vue": "skiagram/element", with the types of <drr-viewer> in the templates of Vue 3.
import type { HTMLAttributes, PublicProps } from 'vue';
import type { DrrViewer, DrrViewerEventMap, DrrViewerProperties } from './element.js';

export * from './element.js';

type PascalCase<Name extends string> = Name extends `${infer First}-${infer Rest}`
  ? `${Capitalize<First>}${PascalCase<Rest>}`
  : Capitalize<Name>;

/** Vue compiles `@drr-render` to `onDrrRender`. */
type Listeners = {
  [Type in keyof DrrViewerEventMap as `on${PascalCase<Type>}`]?: (event: DrrViewerEventMap[Type]) => void;
};

declare module 'vue' {
  interface GlobalComponents {
    // Vue reads a tag's attributes from `$props`, which exists only in this type.
    'drr-viewer': new () => DrrViewer & { $props: HTMLAttributes & PublicProps & DrrViewerProperties & Listeners };
  }
}
