// One video, from the user's choice to the download.
import { linkedTo } from '../../core/abort.js';
import { download } from '../save/download.js';
import type { Context, State } from '../state.js';
import type { CreateClip } from './clip.js';
import { GIF_FORMAT, WEBCODECS_FORMATS } from './formats.js';
import { showVideoProgress } from './progress.js';
import { record } from './record.js';

const isOnDevice = (state: State): boolean =>
  state.uploaded?.isPreview === false && !state.preparing && !!state.masks && state.posed?.bodies === state.bodies;

/** What the frames are cast through. The viewer frees these as soon as it replaces them. */
const castersOf = ({ uploaded, masks = [], posed }: State): unknown[] => [
  uploaded,
  ...masks,
  ...(posed?.casts.map(({ body }) => body.caster) ?? []),
];

export async function saveVideo(context: Context, create: CreateClip, wantsGif: boolean): Promise<void> {
  const { host, state, set, watch, t } = context;
  if (state.cancelVideo) return;
  const run = linkedTo(context.signal);
  const { signal } = run;
  const cancel = (): void => run.abort(undefined);
  function interrupt(): void {
    set({ hint: { text: t('The video was stopped, because the scan or its parts have changed.') } });
    cancel();
  }
  set({ cancelVideo: cancel });
  const report = showVideoProgress(context, cancel, signal);
  try {
    const { request } = state;
    watch(['request'], () => state.request === request || interrupt(), signal);
    await context.until(['uploaded', 'preparing', 'masks', 'posed', 'bodies'], () => isOnDevice(state), signal);
    const snapshot = { ...state };
    const isIntact = (): boolean => castersOf(snapshot).every((caster) => castersOf(state).includes(caster));
    watch(['uploaded', 'masks', 'posed'], () => isIntact() || interrupt(), signal);

    const formats = wantsGif || typeof VideoEncoder === 'undefined' ? [] : WEBCODECS_FORMATS;
    const viewer = { host, state: snapshot, signal };
    const { name, format, content } = await record([...formats, GIF_FORMAT], create, viewer, report);
    download(name, format.type, content);
    const isFallback = format === GIF_FORMAT && !wantsGif;
    const text = isFallback
      ? t('This browser cannot encode video, so it is saved as a GIF.')
      : t('The video is ready.');
    set({ hint: { text } });
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    cancel();
    run.unlink();
    set({ cancelVideo: undefined });
  }
}
