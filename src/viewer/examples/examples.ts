// The site's examples. All are of the synthetic chest, and each one's code is fetched when it is chosen.
import { EXAMPLE_PLAN } from '../open/open-scan.js';
import type { Context } from '../state.js';
import { msg } from '../strings/translate.js';

export const CHEST = 'builtin:chest';

export interface Example {
  title: string;
  /** What the picture shows, and what to try next. */
  caption: string;
  src: string;
  /** `arrange` is called once `src` is open, with all else at its default. */
  load(): Promise<{ arrange(context: Context, signal: AbortSignal): void | Promise<void> }>;
}

/** By their names in a link. */
export const EXAMPLES = {
  angle: {
    title: msg('Angle'),
    caption: msg('A C-arm view, with the heart and the aorta outlined. Drag the picture, or type an angle below it.'),
    src: CHEST,
    load: () => import('./angle.js'),
  },
  screw: {
    title: msg('Screw'),
    caption: msg('A titanium screw through a pedicle. Drag it by its middle or its tip, and watch the slices.'),
    src: CHEST,
    load: () => import('./screw.js'),
  },
  angiogram: {
    title: msg('Angiogram'),
    caption: msg('The pulmonary arteries, filled with iodine. Drag the picture to see them from another side.'),
    src: CHEST,
    load: () => import('./angiogram.js'),
  },
  alignment: {
    title: msg('Alignment'),
    caption: msg('The CT, in coloured edges, is matched to two X-rays. Drag it out of place, then press Align.'),
    src: CHEST,
    load: () => import('./alignment.js'),
  },
  'beams-eye-view': {
    title: msg("Beam's-eye view"),
    caption: msg('The leaves of a radiotherapy beam, shaped to three vertebrae. Press Play to follow the arc.'),
    src: EXAMPLE_PLAN,
    load: () => import('./beams-eye-view.js'),
  },
} satisfies Record<string, Example>;

export type ExampleName = keyof typeof EXAMPLES;

/** Without a name, the plain chest. Asking for the same example again starts it afresh. */
export interface ExampleRequest {
  name?: ExampleName;
}
