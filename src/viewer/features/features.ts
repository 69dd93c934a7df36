// Features that most visitors never use. Each is fetched and started when its field of the state is first set.
import { awaitFirstKey } from '../keyboard/first-key.js';
import type { Context, State } from '../state.js';

type LoadFeature = () => Promise<{ start(context: Context): void }>;

const FEATURES: Partial<Record<keyof State, LoadFeature>> = {
  secondView: () => import('../second-view/second-view.js'),
  bodies: () => import('../bodies/start.js'),
  xrays: () => import('../xrays/start.js'),
  isKeyListOpen: () => import('../keyboard/key-list.js'),
  collimation: () => import('../collimator/blades.js'),
  labelRequest: () => import('../labels/open-labels.js'),
  labels: () => import('../labels/pointer-names.js'),
  outlined: () => import('../outlines/outlines.js'),
  isSpacingOpen: () => import('../spacing/spacing-form.js'),
};

/** Parts that the site adds before it defines the element. A host's page has none. */
export const siteParts: ((context: Context) => void)[] = [];

const isSet = (value: unknown): boolean => (value instanceof Set ? value.size > 0 : !!value);

export function startFeatures(context: Context): void {
  for (const start of siteParts) start(context);
  awaitFirstKey(context);
  for (const [key, load] of Object.entries(FEATURES) as [keyof State, LoadFeature][]) {
    let isStarted = false;
    context.watch([key], (state) => {
      if (isStarted || !isSet(state[key])) return;
      isStarted = true;
      load()
        .then(({ start }) => context.signal.aborted || start(context))
        .catch(context.fail);
    });
  }
}
