import { linkedTo } from '../../core/abort.js';
import { createContext } from '../context.js';
import type { Context, State } from '../state.js';

/** The fields of the state that `t` depends on. */
export const LANGUAGE_KEYS: (keyof State)[] = ['strings', 'language'];

/**
 * Makes an element, and puts a new one in its place whenever the host's strings change. The context that `create` is
 * given stops watching then, and its signal aborts; work that is under way can still change the state.
 */
export function keepTranslated<Part extends Element>(context: Context, create: (context: Context) => Part): Part {
  const { host, set, fail, until } = context;
  let part: Part | undefined;
  let lifetime: ReturnType<typeof linkedTo> | undefined;
  context.watch(LANGUAGE_KEYS, () => {
    lifetime?.abort(undefined);
    lifetime?.unlink();
    lifetime = linkedTo(context.signal);
    const next = create({ ...createContext(host, context, lifetime.signal), set, fail, until });
    part?.replaceWith(next);
    part = next;
  });
  return part!;
}
