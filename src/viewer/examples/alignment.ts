import type { Context } from '../state.js';
import { alignXrays } from '../xrays/align.js';
import { openExampleXrays } from '../xrays/example.js';

/** The rib cage, with little air around it. */
const CROP = { width: 408, height: 424 };

export async function arrange(context: Context, signal: AbortSignal): Promise<void> {
  await openExampleXrays(context, signal, CROP);
  // The visitor may cancel the alignment, or close the X-rays.
  await alignXrays(context, { signal }).catch((error: Error) => error.name === 'AbortError' || Promise.reject(error));
}
