// Two X-rays that are simulated from the open scan, after the patient has moved by a known amount.
import { normalize, scale } from '../../core/vec.js';
import { motionOf, turnAndShift } from '../../geometry/motion.js';
import { IDENTITY_POSE } from '../../geometry/pose.js';
import { fitView, gridCenter, gridCorners, viewAngles } from '../../geometry/views.js';
import { radiograph } from '../../radiograph/radiograph.js';
import type { Context } from '../state.js';
import { whileLoading } from '../while-loading.js';
import { untilUploaded } from './scene.js';
import { showXrays } from './show-xrays.js';
import type { Xray } from './xrays.js';

const SIDE = 512;
const [TURN_AXIS, TURN_RADIANS] = [normalize([2, -4, 3]), 0.1];
/** In hundredths of the scan's diagonal. */
const SHIFT = [2, -1.2, 1.6];
const LOOK = { preset: 'radiograph', doseMicrogray: 30 } as const;

/** `crop` is the middle part that is kept of a picture of the whole scan, which is `SIDE` pixels square. */
export async function openExampleXrays(
  context: Context,
  signal = context.signal,
  crop = { width: SIDE, height: SIDE },
): Promise<void> {
  const { state, set, t } = context;
  if (!state.request) set({ request: { src: 'builtin:chest' } });
  await untilUploaded(context, signal);
  const { scan, uploaded } = state;
  if (!scan || !uploaded) return;
  const middle = gridCenter(scan.volume);
  const diagonal = 2 * Math.hypot(...gridCorners(scan.volume)[0].map((x, k) => x - middle[k]));
  const shift = middle.map((_, k) => (SHIFT[k] * diagonal) / 100) as typeof middle;
  const pose = turnAndShift(IDENTITY_POSE, middle, scale(TURN_AXIS, TURN_RADIANS), shift);
  const { translation, rotation } = motionOf(pose, middle);
  const [mm, degrees] = [translation, rotation].map((values) => values.map((x) => x.toFixed(1)).join(', '));
  const describe: Xray['describe'] = (_, t) =>
    t('These X-rays are simulated. The true shift is {mm} mm, and the turn {degrees}°.', { mm, degrees });
  await whileLoading(context, { stage: 'Simulating two X-rays' }, async () => {
    const xrays: Xray[] = [];
    for (const [name, angles] of [
      [t('Simulated, from the front'), viewAngles('AP')],
      [t('Simulated, from the side'), viewAngles('left-lateral')],
    ] as const) {
      const geometry = { ...fitView(scan.volume, { ...angles, width: SIDE, height: SIDE }), ...crop };
      const { grey } = await radiograph(uploaded.pyramid.original, geometry, LOOK, { poses: [pose], signal });
      xrays.push({ name, image: { ...crop, data: grey }, geometry, describe });
    }
    signal.throwIfAborted();
    if (state.scan === scan) showXrays(context, xrays);
  });
}
